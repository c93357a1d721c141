package bench

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// load writes files, by turns a path and its content, and loads the first.
func load(t *testing.T, files ...string) (*Suite, error) {
	t.Chdir(t.TempDir())
	for file := range slices.Chunk(files, 2) {
		if err := errors.Join(
			os.MkdirAll(filepath.Dir(file[0]), 0o700),
			os.WriteFile(file[0], []byte(file[1]), 0o600),
		); err != nil {
			t.Fatal(err)
		}
	}
	return Load(files[0])
}

const included = `time_limit = "7s"
solver = "gencol"
[[experiment]]
name = "files"
kind = "points"
files = "p?.csv"
[[experiment]]
name = "clouds"
family = "cloud"
size = 5
`

func TestAConfigIsLaidOverThoseThatItIncludes(t *testing.T) {
	const own = "include = '../base/b.toml'\nseed = 4\n[[experiment]]\nname = 'new'\nfamily = 'grid'\nsize = 4\n" +
		"[[experiment]]\nname = 'clouds'\nsize = '8..9'"
	s, err := load(t, "own/c.toml", own, "base/b.toml", included, "base/p1.csv", "0.5\n1.5\n", "base/p2.csv", "2.5\n")
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, r := range s.config.Runs {
		spec := r.Instance.Spec
		got = append(got, fmt.Sprint(r.Experiment.Name, spec.Files, r.Instance.Sizes, spec.Seed, r.Limits.Seconds))
	}
	want := []string{
		"files[../base/p1.csv ../base/p2.csv] [2 1] 4 7", "clouds[] [8 8] 4 7", "clouds[] [9 9] 4 7", "new[] [4 4] 4 7",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestIncludedConfigsKeepTheirOwnKeys(t *testing.T) {
	const (
		own = "include = ['limit.toml', 'a.toml', 'b.toml']\n" +
			"[[experiment]]\nname = 'a'\ntitle = 'A'\n[[experiment]]\nname = 'new'\nfamily = 'cloud'"
		a = "solver = 'gencol'\nsize = 5\ntime_limit = '1s'\n[[experiment]]\nname = 'a'\nfamily = 'cloud'"
		b = "solver = 'netsimplex'\nsize = 9\nseed = 3\n[[experiment]]\nname = 'b'\nfamily = 'cloud'"
	)
	s, err := load(t, "c.toml", own, "a.toml", a, "b.toml", b, "limit.toml", "time_limit = '7s'")
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, r := range s.config.Runs {
		got = append(got, fmt.Sprint([]any{
			r.Experiment.Name, r.Solver.Name, r.Instance.Spec.Size, r.Instance.Spec.Seed, r.Limits.Seconds,
		}))
	}
	if want := []string{"[a gencol 5 1 7]", "[b netsimplex 9 3 7]", "[new netsimplex 9 3 7]"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestAFaultOfAnIncludedConfigNamesItsPlace(t *testing.T) {
	for text, want := range map[string]string{
		"\nsize = -1\n[[experiment]]\nname = 'x'\nfamily = 'grid'": "d/b.toml:2: size is -1",
		"\n\nsize = ":           "d/b.toml:3: this is not valid TOML",
		"include = '../c.toml'": "d/b.toml:1: c.toml includes itself",
		"include = 'none.toml'": "d/b.toml:1: include: open d/none.toml",
		"include = 'quik'":      `d/b.toml:1: include: unknown suite "quik"`,
		"[[experiment]]\nname = 'x'\nfamily = 'grid'\nsolver = { name = 'x', command = ['x'] }": "d/b.toml:4: a comm",
	} {
		if _, err := load(t, "c.toml", "include = 'd/b.toml'", "d/b.toml", text); !strings.HasPrefix(fmt.Sprint(err), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
