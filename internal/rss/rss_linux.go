package rss

import (
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
)

// Peak returns this process's high-water mark. Unlike ru_maxrss it does not start at the parent's.
func Peak() int64 { return highWaterMark(os.Getpid()) }

// OfTree returns the largest high-water mark among a running process and its descendants.
func OfTree(pid int) int64 {
	peak := highWaterMark(pid)
	lists, _ := filepath.Glob(fmt.Sprintf("/proc/%d/task/*/children", pid))
	for _, list := range lists {
		children, _ := os.ReadFile(list) // the thread may have ended since
		for word := range strings.FieldsSeq(string(children)) {
			if child, err := strconv.Atoi(word); err == nil {
				peak = max(peak, OfTree(child))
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
