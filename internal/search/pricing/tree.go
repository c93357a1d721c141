package pricing

import (
	"context"
	"math"
	"sync"
	"sync/atomic"

	"example.org/gencolbench/internal/base/parallel"
	"example.org/gencolbench/internal/search/geometry"
	"example.org/gencolbench/internal/search/kernel"
)

const (
	// MaxTreeDim is the dimension above which boxes prune too little to try.
	MaxTreeDim     = kernel.MaxPacketDim
	leavesPerChunk = 16
)

// Trees is the [Search] that descends a k-d tree of the other side, and passes over
// each node on which a bound rules out a lower slack. The points of one leaf go down
// together, as a packet.
type Trees struct {
	threads   int
	sides     [2]side
	newFinder func(k int) finder
	// factor turns the cost into the one that the finders know. It is a power of two.
	factor float64
	// incremental says that a search may leave out the pairs whose potentials have not risen.
	incremental bool
}

type side struct {
	tree    *geometry.Tree
	finder  finder         // built when first needed
	targets kernel.Targets // by position
	// history is of the last search on this side's tree, if searches are incremental.
	history history
}

// A finder searches the tree of one side.
type finder interface {
	// fit takes the side's potentials by position.
	fit(v []float64)
	// find lowers the slacks of a packet of the other side's points.
	find(q *query)
}

// A query looks for the best partners of a packet.
type query struct {
	packet      kernel.Packet
	points      []int32 // the packet's, by lane
	targets     kernel.Targets
	evaluations int64
	// previous is the position of a partner of the packet before, or None.
	previous int64
	// If rises is set, only nodes on which v has risen by more than room need a look.
	rises []float64
	room  float64
}

var spareQueries = sync.Pool{New: func() any { return new(query) }}

// unchanged reports whether the last search has settled all pairs between the packet and a node.
func (q *query) unchanged(node int) bool { return q.rises != nil && q.rises[node] <= q.room }

// NewTrees returns the search for a metric between the points of two trees.
func NewTrees(metric geometry.Metric, trees [2]*geometry.Tree, kernels kernel.Set, threads int) *Trees {
	factor := 1.0
	if metric == geometry.HalfSqEuclidean {
		metric, factor = geometry.SqEuclidean, 2
	}
	t := newTrees(trees, threads, func(k int) finder {
		return &descent{tree: trees[k], envelope: newEnvelope(metric, trees[k], kernels)}
	})
	t.factor = factor
	return t
}

func newTrees(trees [2]*geometry.Tree, threads int, newFinder func(k int) finder) *Trees {
	return &Trees{threads: threads, sides: [2]side{{tree: trees[0]}, {tree: trees[1]}}, newFinder: newFinder, factor: 1}
}

// Lower implements [Search].
func (t *Trees) Lower(ctx context.Context, u [2][]float64, best [2]Best) (int64, error) {
	partial := t.sides[0].history.known || t.sides[1].history.known
	evaluations := t.search(ctx, u, best)
	if partial && !best[0].hasPartner() && !best[1].hasPartner() {
		t.sides[0].history.known, t.sides[1].history.known = false, false
		evaluations += t.search(ctx, u, best)
	}
	return evaluations, ctx.Err()
}

func (t *Trees) search(ctx context.Context, u [2][]float64, best [2]Best) int64 {
	var evaluations atomic.Int64
	threads := min(t.threads, 1+len(t.sides[0].tree.Leaves())/leavesPerChunk)
	parallel.Chunks(threads, len(best), 1, func(_, k, _ int) {
		if len(best[k].Slack) == 0 {
			return
		}
		rises := t.fit(1-k, u[1-k])
		leaves := t.sides[k].tree.Leaves()
		parallel.Chunks(threads, len(leaves), leavesPerChunk, func(_, lo, hi int) {
			if ctx.Err() == nil {
				evaluations.Add(t.serve(k, leaves[lo:hi], rises, best[k]))
			}
		})
		if t.incremental {
			t.sides[1-k].history.record(best[k], ctx.Err() == nil)
		}
	})
	return evaluations.Load()
}

// fit gives side k its new potentials. It returns the most that they have risen on each node, if that is of use.
func (t *Trees) fit(k int, u []float64) (rises []float64) {
	s := &t.sides[k]
	if s.finder == nil {
		s.finder = t.newFinder(k)
		s.targets = s.tree.Axes.Targets(make([]float64, len(u)))
	}
	rises = s.history.measure(s.tree, s.targets.V, u, t.factor)
	for position, point := range s.tree.Points {
		s.targets.V[position] = t.factor * u[point]
	}
	s.finder.fit(s.targets.V)
	return rises
}

// serve lowers the slacks of the points in some leaves of side k.
func (t *Trees) serve(k int, leaves []geometry.Cell, rises []float64, best Best) (evaluations int64) {
	own, other := t.sides[k].tree, &t.sides[1-k]
	q := spareQueries.Get().(*query)
	defer func() {
		*q = query{} // so that it keeps no tree alive
		spareQueries.Put(q)
	}()
	q.targets, q.previous, q.rises = other.targets, None, rises
	for _, leaf := range leaves {
		q.load(own, leaf)
		for lane, point := range q.points {
			q.packet.Slack[lane] = t.factor * best.Slack[point]
		}
		if rises != nil {
			q.room = other.history.room(q.points, best)
		}
		other.finder.find(q)
		for lane, point := range q.points {
			if position := q.packet.Position[lane]; position != None {
				best.Slack[point] = q.packet.Slack[lane] / t.factor
				best.Partner[point] = other.tree.Points[position]
				q.previous = position
			}
		}
	}
	return q.evaluations
}

// load begins a query for the points of a leaf, with slacks that nothing can lower.
func (q *query) load(tree *geometry.Tree, leaf geometry.Cell) {
	q.points = tree.Points[leaf.Lo:leaf.Hi]
	q.packet.Dim = tree.Dim
	for lane := range kernel.PacketSize {
		q.packet.Slack[lane] = math.Inf(-1)
		q.packet.Position[lane] = None
	}
	for axis := range tree.Dim {
		copy(q.packet.Axes[axis][:], tree.Axes.Along(axis)[leaf.Lo:leaf.Hi])
	}
}
