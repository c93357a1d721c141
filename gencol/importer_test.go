package gencol_test

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// The program is the example of the manual.
func TestAnotherModuleSolvesWithItsOwnCost(t *testing.T) {
	const module = "example.org/gencolbench"
	dir := t.TempDir()
	root, rootErr := filepath.Abs("..")
	requirements, modErr := os.ReadFile("../go.mod")
	sums, sumErr := os.ReadFile("../go.sum")
	manual, manualErr := os.ReadFile("../docs/library.md")
	_, program, _ := strings.Cut(string(manual), "```go\n")
	program, _, _ = strings.Cut(program, "```")
	// With our own requirements the other module needs nothing from the network.
	goMod := strings.Replace(string(requirements), module, "example.org/importer", 1) +
		fmt.Sprintf("require %s v0.0.0\nreplace %[1]s => %q\n", module, root)
	if err := errors.Join(rootErr, modErr, sumErr, manualErr,
		os.WriteFile(filepath.Join(dir, "main.go"), []byte(program), 0o600),
		os.WriteFile(filepath.Join(dir, "go.mod"), []byte(goMod), 0o600),
		os.WriteFile(filepath.Join(dir, "go.sum"), sums, 0o600),
	); err != nil {
		t.Fatal(err)
	}
	command := exec.CommandContext(t.Context(), "go", "run", ".")
	command.Dir, command.Env = dir, append(os.Environ(), "GOWORK=off")
	if output, err := command.CombinedOutput(); err != nil || string(output) != "optimal 1.000000000\n" {
		t.Errorf("%v\n%s", err, output)
	}
}
