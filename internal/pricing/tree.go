package pricing

import (
	"context"
	"sync/atomic"

	"example.org/gencolbench/internal/geometry"
	"example.org/gencolbench/internal/kernel"
	"example.org/gencolbench/internal/parallel"
	"example.org/gencolbench/ot"
)

const (
	// MaxTreeDim is the dimension above which boxes prune too little to try.
	MaxTreeDim = 6
	// scanAdvantage is about how many pairs the scan prices while the tree prices one.
	scanAdvantage   = 4
	queriesPerChunk = 128
)

// Trees is the [Search] for a metric that descends a k-d tree of the other side,
// and passes over each node whose envelope rules out a lower slack. Once that has
// proved slower than the scan, it scans.
type Trees struct {
	metric   geometry.Metric
	points   [2]ot.Points
	fallback Scan
	useScan  bool
	sides    [2]*side // built when first needed
}

type side struct {
	tree       *geometry.Tree
	envelope   envelope
	potentials []float64 // by position
}

// NewTrees returns the search between two point sets; scan is the one for the same cost.
func NewTrees(metric geometry.Metric, points [2]ot.Points, scan Scan) *Trees {
	return &Trees{metric: metric, points: points, fallback: scan}
}

// Lower implements [Search].
func (t *Trees) Lower(ctx context.Context, u [2][]float64, best [2]Best) (int64, error) {
	if t.useScan {
		return t.fallback.Lower(ctx, u, best)
	}
	var evaluations int64
	for k := range best {
		if len(best[k].Slack) > 0 {
			evaluations += t.lowerSide(ctx, t.points[k], t.fitted(1-k, u[1-k]), best[k])
		}
	}
	t.useScan = scanAdvantage*evaluations > int64(t.points[0].Len())*int64(t.points[1].Len())
	return evaluations, ctx.Err()
}

func (t *Trees) fitted(k int, u []float64) *side {
	if t.sides[k] == nil {
		tree := geometry.NewTree(t.points[k])
		t.sides[k] = &side{tree: tree, envelope: newEnvelope(t.metric, tree), potentials: make([]float64, len(u))}
	}
	s := t.sides[k]
	for position, point := range s.tree.Points {
		s.potentials[position] = u[point]
	}
	s.envelope.fit(s.potentials)
	return s
}

func (t *Trees) lowerSide(ctx context.Context, points ot.Points, other *side, best Best) int64 {
	var evaluations atomic.Int64
	parallel.Chunks(t.fallback.Threads, points.Len(), queriesPerChunk, func(_, lo, hi int) {
		if ctx.Err() != nil {
			return
		}
		q := query{side: other, metric: t.metric, kernels: t.fallback.Kernels}
		for i := lo; i < hi; i++ {
			q.x, q.slack, q.partner = points.At(i), best.Slack[i], best.Partner[i]
			q.visit(1)
			best.Slack[i], best.Partner[i] = q.slack, q.partner
		}
		evaluations.Add(q.evaluations)
	})
	return evaluations.Load()
}

// A query looks for the best partner of the point x.
type query struct {
	*side
	metric      geometry.Metric
	kernels     kernel.Set
	x           []float64
	slack       float64
	partner     int32
	evaluations int64
	costs       [geometry.MaxLeaf]float64
}

func (q *query) visit(node int) {
	if q.tree.IsLeaf(node) {
		q.scan(q.tree.Cells[node])
		return
	}
	near, far := 2*node, 2*node+1
	nearSlack, farSlack := q.envelope.leastSlack(q.x, near), q.envelope.leastSlack(q.x, far)
	if farSlack < nearSlack {
		near, far, nearSlack, farSlack = far, near, farSlack, nearSlack
	}
	// A bound that overflowed to NaN prunes nothing.
	if !(nearSlack >= q.slack) {
		q.visit(near)
	}
	if !(farSlack >= q.slack) {
		q.visit(far)
	}
}

func (q *query) scan(cell geometry.Cell) {
	costs := q.costs[:cell.Len()]
	q.metric.Row(q.kernels, q.x, q.tree.Axes, int(cell.Lo), costs)
	q.evaluations += int64(len(costs))
	if slack, at := q.kernels.Least(costs, q.potentials[cell.Lo:], q.slack); at >= 0 {
		q.slack, q.partner = slack, q.tree.Points[int(cell.Lo)+at]
	}
}
