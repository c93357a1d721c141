package cost

import (
	"context"
	"math"
	"slices"

	"example.org/gencolbench/internal/base/parallel"
	"example.org/gencolbench/ot"
)

// Where all centroids lie on a grid, F need only be known at its nodes. Each of F's terms is a distance
// transform, which separates into lower envelopes along one axis after another (Felzenszwalb and
// Huttenlocher, Theory of Computing 8, 2012). Less the common |z|², those are envelopes of linear functions.
// The grid is swept row by row and never stored, so a thread's memory is linear in Σℓ, plus one row.

const (
	// gridStrips is the number of parts of the grid that are swept side by side. They share nothing,
	// so the result does not depend on the number of threads.
	gridStrips = 16
	// The unit of work is one marginal at one node. A site of an envelope takes siteWork,
	// and beyond maxGridWork for each point the box search is quicker.
	siteWork    = 16
	maxGridWork = 2048
)

// A gridPricer prices a barycenter by distance transforms.
type gridPricer struct {
	*Barycenter
	axes      []gridAxis
	marginals []gridMarginal
	threads   int
}

// GridPricer returns the same cost with pricing by distance transforms, on some threads (0: all).
// It returns nil unless the centroids lie on a grid that is small enough for that to pay.
func (b *Barycenter) GridPricer(threads int) ot.Pricer {
	budget := 0
	for _, sites := range b.sites {
		budget += maxGridWork * sites.Len()
	}
	g := b.newGridPricer(budget/len(b.sites), threads)
	if g == nil || g.work() > budget {
		return nil
	}
	return g
}

// newGridPricer returns nil if there is no grid of at most maxNodes, in two or three dimensions.
func (b *Barycenter) newGridPricer(maxNodes, threads int) *gridPricer {
	if b.dim() < 2 || b.dim() > MaxBoxDim {
		return nil
	}
	axes := b.findGrid(maxNodes)
	if axes == nil {
		return nil
	}
	g := &gridPricer{Barycenter: b, axes: axes, threads: parallel.Threads(threads)}
	for k := range b.sites {
		g.marginals = append(g.marginals, b.newGridMarginal(k, axes))
	}
	return g
}

// work estimates the time of one pricing.
func (g *gridPricer) work() (total int) {
	visits := 1
	for axis, a := range slices.Backward(g.axes) {
		for _, m := range g.marginals {
			total += visits * siteWork * (len(m.lines[axis].slopes) + 1)
		}
		visits *= a.count
	}
	return total + visits*len(g.marginals)
}

// Price implements [ot.Pricer]. For each point it reports the best configuration through it that attains
// F at a node. If rounding errors could hide the answer, the box search takes over.
func (g *gridPricer) Price(
	ctx context.Context, u ot.Potentials, threshold float64, found func([]int, float64),
) float64 {
	if mostPaid(u) <= threshold {
		return threshold
	}
	noise := g.noise(u)
	if !(noise < math.Inf(1)) {
		return g.Barycenter.Price(ctx, u, threshold, found)
	}
	t := newTally(ctx, g.Barycenter, u, threshold, found)
	sweeps, outer := make([]*gridSweep, g.threads), g.axes[len(g.axes)-1].count
	strip := (outer + gridStrips - 1) / gridStrips
	results := make([]boxResult, (outer+strip-1)/strip)
	parallel.Chunks(g.threads, outer, strip, func(worker, lo, hi int) {
		if sweeps[worker] == nil {
			sweeps[worker] = g.newSweep(t)
		}
		results[lo/strip] = sweeps[worker].strip(lo, hi)
	})
	most := math.Inf(-1)
	for _, result := range results {
		most = max(most, result.bound)
	}
	// That leaves the largest gain in doubt by twice the noise, which must be small beside it or the threshold.
	const noiseShare = 1.0 / 8
	if most+noise > threshold && noise > noiseShare*max(threshold, math.Abs(most)) {
		return g.Barycenter.Price(ctx, u, threshold, found)
	}
	t.giveUp(most + noise)
	t.recordBest(results)
	return t.bound()
}

// noise bounds the difference between the largest gain and the largest −F that is computed at a node.
// Each site of a line can add a rounding error, and a centroid off its node adds the squared distance.
func (g *gridPricer) noise(u ot.Potentials) float64 {
	diagonal, off := 0.0, 0.0 // both squared
	for _, a := range g.axes {
		length := a.step * float64(a.count-1)
		diagonal += length * length
		off += a.offGrid * a.offGrid
	}
	total := 0.0
	for k, m := range g.marginals {
		magnitude := 0.0
		for n, i := range m.points {
			if !math.IsInf(u[k][i], -1) {
				magnitude = max(magnitude, 2*m.squares[n]+math.Abs(u[k][i]))
			}
		}
		total += float64(m.longestLines+len(u)) * (magnitude + 2*g.weights[k]*diagonal)
	}
	return roundoff*total + 2*off
}

// A gridSweep is one thread's state. It takes its strips in ascending order.
type gridSweep struct {
	tally
	axes      []gridAxis
	envelopes [][]envelopes // by axis and marginal
	row       []float64
	config    []int32
	through   bestThrough // nil unless configurations are wanted
	most      float64     // the largest −F in the strip
}

func (g *gridPricer) newSweep(t *tally) *gridSweep {
	s := &gridSweep{
		tally: *t, axes: g.axes, envelopes: make([][]envelopes, len(g.axes)),
		row: make([]float64, g.axes[0].count), config: make([]int32, len(t.u)),
	}
	if t.found != nil {
		s.through = newBestThrough(t.u)
	}
	for k, m := range g.marginals {
		for axis, lines := range m.lines {
			s.envelopes[axis] = append(s.envelopes[axis], newEnvelopes(lines, g.axes[axis].count))
		}
		last := &s.envelopes[len(g.axes)-1][k]
		last.points = m.points
		for n, i := range m.points {
			last.heights[n] = m.squares[n] - t.u[k][i]
		}
		last.build()
	}
	return s
}

// strip sweeps the nodes from lo up to hi along the last axis.
func (s *gridSweep) strip(lo, hi int) boxResult {
	s.most = math.Inf(-1)
	s.sweep(len(s.axes)-1, lo, hi, 0)
	return boxResult{s.most, s.through.take()}
}

// sweep visits the nodes from lo up to hi along an axis, and all along the axes before it.
// The later axes are fixed, and add squares to |z|².
func (s *gridSweep) sweep(axis, lo, hi int, squares float64) {
	if axis == 0 {
		s.sweepRow(squares)
		return
	}
	for node := lo; node < hi; node++ {
		if s.ctx.Err() != nil {
			s.most = max(s.most, mostPaid(s.u))
			return
		}
		for k := range s.config {
			inner := &s.envelopes[axis-1][k]
			s.envelopes[axis][k].cut(node, inner)
			inner.build()
		}
		z := s.axes[axis].step * float64(node)
		s.sweep(axis-1, 0, s.axes[axis-1].count, squares+z*z)
	}
}

func (s *gridSweep) sweepRow(squares float64) {
	lines := s.envelopes[0]
	for node := range s.row {
		z := s.axes[0].step * float64(node)
		s.row[node] = squares + z*z
	}
	for k := range lines {
		lines[k].addTo(s.row)
	}
	for node, slack := range s.row {
		gain := -slack
		if gain > s.most {
			s.most = gain
		}
		if gain <= s.threshold || s.through == nil {
			continue
		}
		for k := range lines {
			s.config[k] = lines[k].at(0, node).point
		}
		if s.through.wants(s.config, gain) {
			s.through.offer(&candidate{config: slices.Clone(s.config), gain: gain})
		}
	}
}
