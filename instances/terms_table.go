package instances

import (
	"cmp"
	"fmt"
	"slices"
	"sync"

	"example.org/gencolbench/internal/files/datafile"
	"example.org/gencolbench/internal/search/maxsum"
	"example.org/gencolbench/internal/search/terms"
)

// termTables reads the tables of a sum of terms, each file once.
type termTables struct {
	*data
	*termFiles
	// tables has one for each file and shape, so that equal terms are seen to be equal.
	tables map[[2]string]*maxsum.Table
}

// termFiles are the tables that have been read. The problems of a collection share them.
type termFiles struct {
	loading sync.Mutex
	files   map[string]*datafile.Table
}

func newTermFiles() *termFiles { return &termFiles{files: map[string]*datafile.Table{}} }

func newTermTables(d *data) termTables {
	return termTables{d, cmp.Or(d.sharedFiles, newTermFiles()), map[[2]string]*maxsum.Table{}}
}

// load returns the table in a file, and the places where it is added.
func (tt termTables) load(path string, where terms.Where) (*maxsum.Table, [][]int, error) {
	tt.loading.Lock()
	defer tt.loading.Unlock()
	file, err := tt.read(path)
	if err != nil {
		return nil, nil, err
	}
	sides := file.Sides()
	scopes, err := where.Scopes(len(withoutOnes(sides)), len(tt.points))
	if err != nil {
		return nil, nil, err
	}
	var shape []int
	for _, scope := range scopes {
		// An axis of length 1 may be missing or extra: a row and a column are both one axis.
		sizes := tt.sizes(scope)
		if !slices.Equal(withoutOnes(sizes), withoutOnes(sides)) || shape != nil && !slices.Equal(sizes, shape) {
			return nil, nil, fmt.Errorf("%s: the table is %s, but marginals %v need one that is %s%s",
				path, datafile.Shape(sides), scope, datafile.Shape(sizes), file.DescribeDoubts())
		}
		shape = sizes
	}
	id := [2]string{path, fmt.Sprint(shape)}
	if tt.tables[id] == nil {
		tt.tables[id] = &maxsum.Table{Shape: shape, Values: file.Values}
	}
	return tt.tables[id], scopes, tt.settle(file)
}

func (tt termTables) read(path string) (*datafile.Table, error) {
	if file := tt.files[path]; file != nil {
		return file, nil
	}
	file, err := datafile.Read(path, datafile.Options{Use: datafile.Array})
	if err != nil {
		return nil, err
	}
	if err := file.Check(-1, datafile.CheckCost); err != nil {
		return nil, err
	}
	tt.files[path] = file
	return file, nil
}

// settle passes on the notes of a file whose shape fits, which answers all doubts about that.
func (tt termTables) settle(file *datafile.Table) error {
	file.ConfirmShape()
	if err := file.Settle(); err != nil {
		return fmt.Errorf("%w\n  no flag applies to a term's table: save it as .npy, or as plain CSV", err)
	}
	for _, note := range file.Notes {
		tt.notes = append(tt.notes, file.Path+": "+note)
	}
	file.Notes, file.Doubts = nil, nil
	return nil
}

func (tt termTables) sizes(scope []int) []int {
	sizes := make([]int, len(scope))
	for n, k := range scope {
		sizes[n] = tt.points[k].Len()
	}
	return sizes
}

func withoutOnes(sides []int) []int {
	return slices.DeleteFunc(slices.Clone(sides), func(side int) bool { return side == 1 })
}
