package cost

import (
	"context"
	"math"
	"slices"

	"example.org/gencolbench/internal/base/parallel"
	"example.org/gencolbench/internal/base/subset"
	"example.org/gencolbench/internal/search/geometry"
	"example.org/gencolbench/internal/search/kernel"
	"example.org/gencolbench/internal/search/pricing"
	"example.org/gencolbench/ot"
)

// SearchSettings choose how [NewSearch] works, not what it finds.
type SearchSettings struct {
	Kernels  kernel.Set
	Threads  int
	NoTrees  bool
	NoScreen bool
	// InOrder says that both marginals' points are in k-d order.
	InOrder bool
	// Incremental lets each search build on the one before.
	Incremental bool
}

// FastestSearch returns the settings that use all there is, on the given threads (0: all).
func FastestSearch(threads int) SearchSettings {
	return SearchSettings{Kernels: kernel.Fastest(), Threads: parallel.Threads(threads)}
}

func (s SearchSettings) allowTrees(dim int) bool { return !s.NoTrees && dim <= pricing.MaxTreeDim }

func (s SearchSettings) trees(x, y ot.Points) (trees [2]*geometry.Tree) {
	build := geometry.NewTree
	if s.InOrder {
		build = geometry.NewTreeInOrder
	}
	// Below this many points a second thread costs more than it saves.
	const pointsPerThread = 2048
	sides := [2]ot.Points{x, y}
	parallel.Chunks(min(s.Threads, 1+x.Len()/pointsPerThread), len(sides), 1, func(_, k, _ int) {
		trees[k] = build(sides[k])
	})
	return trees
}

func (s SearchSettings) on(trees *pricing.Trees) pricing.Search {
	if s.Incremental {
		trees.Incremental()
	}
	return trees
}

// kernelRower is a built-in cost whose rows come from the kernels.
type kernelRower interface {
	rowWith(kernels kernel.Set, i, first int, out []float64)
}

// A screenedCost is a function of the Euclidean distance.
type screenedCost interface {
	// screen returns nil if there is none, or if it would not pay.
	screen() *pricing.Screen
}

// Below these a screen takes longer than the distances that it spares.
const (
	minScreenedSize = 64
	minScreenedDim  = 12
)

// A Searcher is a two-marginal cost with exact pricing that need not look at every pair.
type Searcher interface {
	// Search returns that pricing, or nil if the settings rule it out.
	Search(settings SearchSettings) pricing.Search
}

// NewSearch returns the fastest exact pricing that a two-marginal cost allows.
func NewSearch(c ot.Cost, sizes [2]int, settings SearchSettings) pricing.Search {
	if searcher, ok := c.(Searcher); ok {
		if search := searcher.Search(settings); search != nil {
			return search
		}
	}
	return NewScan(c, sizes, settings)
}

// NewSingleSearch is [NewSearch] for one use, which repays neither trees nor threads if the points are few.
func NewSingleSearch(c ot.Cost, sizes [2]int, threads int) pricing.Search {
	const fewPoints = 1024
	settings := FastestSearch(threads)
	if _, quick := c.(Measured); quick && sizes[0]*sizes[1] <= fewPoints*fewPoints {
		settings.NoTrees, settings.Threads = true, 1
	}
	return NewSearch(c, sizes, settings)
}

// NewScan returns the exact pricing that looks at every pair.
func NewScan(c ot.Cost, sizes [2]int, settings SearchSettings) pricing.Scan {
	scan := pricing.Scan{
		Sizes: sizes, Row: Rows(c, settings.Kernels),
		Kernels: settings.Kernels, Threads: settings.Threads, Incremental: settings.Incremental,
	}
	if located, ok := c.(Located); ok {
		scan.Reads = located.Sites(1).Dim
	}
	if screened, ok := c.(screenedCost); ok && !settings.NoScreen && min(sizes[0], sizes[1]) >= minScreenedSize {
		scan.Screen = screened.screen()
	}
	return scan
}

// Rows returns a function that sets out[n] to the two-marginal cost of (i, first+n).
func Rows(c ot.Cost, kernels kernel.Set) func(i, first int, out []float64) {
	switch c := c.(type) {
	case kernelRower:
		return func(i, first int, out []float64) { c.rowWith(kernels, i, first, out) }
	case ot.RowCost:
		return c.Row
	}
	return func(i, first int, out []float64) {
		config := append(make([]int, 0, 8), i, first) // a cache line of its own
		for n := range out {
			config[1] = first + n
			out[n] = c.At(config)
		}
	}
}

// transform implements [ot.Transformer] for a cost with the given number of rows.
func transform(ctx context.Context, c restrictable, rows int, v []float64) ([]float64, error) {
	best := pricing.NewBest(rows)
	var among ot.Cost = c
	if slices.Contains(v, math.Inf(-1)) {
		var columns []int
		for j, potential := range v {
			if !math.IsInf(potential, -1) {
				columns = append(columns, j)
			}
		}
		if columns == nil {
			return best.Slack, nil
		}
		among, v = c.Restrict([][]int{subset.Indices(rows), columns}), subset.Pick(v, columns)
	}
	search := NewSearch(among, [2]int{rows, len(v)}, FastestSearch(0))
	_, err := search.Lower(ctx, [2][]float64{1: v}, [2]pricing.Best{0: best})
	return best.Slack, err
}

type restrictable interface {
	ot.Cost
	Restricter
}
