//go:build unix

package child

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"syscall"
)

// livePeak returns the largest high-water mark among a running process and its
// descendants, in bytes. It is 0 where there is no /proc.
func livePeak(pid int) int64 {
	peak := highWaterMark(pid)
	lists, _ := filepath.Glob(fmt.Sprintf("/proc/%d/task/*/children", pid))
	for _, list := range lists {
		children, _ := os.ReadFile(list) // the thread may have ended since
		for word := range strings.FieldsSeq(string(children)) {
			if child, err := strconv.Atoi(word); err == nil {
				peak = max(peak, livePeak(child))
			}
		}
	}
	return peak
}

func highWaterMark(pid int) int64 {
	status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", pid))
	_, rest, _ := strings.Cut(string(status), "VmHWM:")
	var kibibytes int64
	_, _ = fmt.Sscan(rest, &kibibytes) // a process that has ended has no such line
	return kibibytes << 10
}

// finalPeak returns an exited process's ru_maxrss in bytes, or 0 if that says
// nothing about it: on Linux the figure starts at the parent's high-water mark.
func finalPeak(state *os.ProcessState) int64 {
	if state == nil {
		return 0
	}
	peak := int64(state.SysUsage().(*syscall.Rusage).Maxrss) //nolint:unconvert // it has 32 bits on some systems
	if runtime.GOOS == "darwin" {
		return peak
	}
	// The kernel's counters lag by some pages for each core.
	const lag = 4 << 20
	if peak <<= 10; peak <= highWaterMark(os.Getpid())+lag {
		return 0
	}
	return peak
}
