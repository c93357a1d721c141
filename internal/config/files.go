package config

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"example.org/gencolbench/instances"
)

func under(dir, path string) string {
	if filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(dir, path)
}

// matchFiles replaces each pattern that is not itself a file by its matches, in the order of their names.
func matchFiles(dir string, patterns []string) (files []string, err error) {
	for _, pattern := range patterns {
		if _, err := os.Stat(under(dir, pattern)); err == nil {
			files = append(files, pattern)
			continue
		}
		// The folder's own name is no pattern.
		folder, name := filepath.Split(pattern)
		matches, _ := fs.Glob(os.DirFS(under(dir, folder)), name)
		// As in a shell, hidden files must be asked for: macOS leaves a ._a.csv beside each a.csv.
		matches = slices.DeleteFunc(matches, func(match string) bool { return match[0] == '.' && name[0] != '.' })
		slices.SortStableFunc(matches, func(a, b string) int { return strings.Compare(padNumbers(a), padNumbers(b)) })
		if len(matches) == 0 {
			return nil, fmt.Errorf("%s: %w", under(dir, pattern), fs.ErrNotExist)
		}
		for _, match := range matches {
			files = append(files, folder+match)
		}
	}
	return files, nil
}

var digits = regexp.MustCompile(`[0-9]+`)

// padNumbers makes t2 sort before t10. The order of the marginals decides a spline, and which weight is whose.
func padNumbers(name string) string {
	return digits.ReplaceAllStringFunc(name, func(number string) string { return fmt.Sprintf("%020s", number) })
}

// An inspection is what reading an instance's files has shown.
type inspection struct {
	sizes  []int
	digest string
}

// inspect builds an instance from files once, whatever its seed, so that a bad file is found before any run.
func (r *reader) inspect(spec instances.Spec) (found inspection, err error) {
	spec.Seed = 0
	id := digestOf(spec)
	if found, known := r.inspected[id]; known {
		return found, nil
	}
	spec.Files = namesOf(spec.Files, func(file string) string { return under(r.source.Dir, file) })
	for _, file := range spec.Files {
		if !isRegular(file) {
			return found, fmt.Errorf("%s: it is not a plain file, and each run must read it again", file)
		}
	}
	built, err := instances.Build(spec)
	if err != nil {
		return found, err
	}
	for _, note := range built.Notes {
		r.note(note)
	}
	found.sizes = built.Problem.Sizes()
	found.digest, err = DigestFiles(spec.Files)
	r.inspected[id] = found
	return found, err
}

func isRegular(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}

// DigestCommand is [DigestFiles] of those arguments that are files, seen from dir.
func DigestCommand(dir string, command []string) (string, error) {
	paths := namesOf(command, func(argument string) string { return under(dir, argument) })
	return DigestFiles(slices.DeleteFunc(paths, func(path string) bool { return !isRegular(path) }))
}

// DigestFiles returns 64 bits of a hash of the files' contents; nothing for no files.
func DigestFiles(paths []string) (string, error) {
	if len(paths) == 0 {
		return "", nil
	}
	hash := sha256.New()
	for _, path := range paths {
		file, err := os.Open(path)
		if err != nil {
			return "", err
		}
		size, err := io.Copy(hash, file)
		_ = file.Close() // it was only read
		if err != nil {
			return "", err
		}
		fmt.Fprintln(hash, size)
	}
	return hex.EncodeToString(hash.Sum(nil)[:8]), nil
}
