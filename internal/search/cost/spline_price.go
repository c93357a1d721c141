package cost

import (
	"context"

	"gonum.org/v1/gonum/floats"

	"example.org/gencolbench/internal/search/kernel"
	"example.org/gencolbench/internal/search/maxsum"
	"example.org/gencolbench/ot"
)

// Price implements [ot.Pricer] as for any chain of terms, and reports the best path
// through each point. On a line, a search for paths has a faster program; a proof,
// which asks for no paths, still compares every three consecutive points.
func (s *Spline) Price(ctx context.Context, u ot.Potentials, threshold float64, found func([]int, float64)) float64 {
	switch {
	case mostPaid(u) <= threshold:
		return threshold
	case LeavesOutPoints(u):
		return PriceOnSupport(ctx, s, u, threshold, found)
	case found != nil && s.dim() == 1 && s.steps() <= maxLineSteps:
		return s.priceOnLine(ctx, u, threshold, found)
	}
	return s.graph().Price(ctx, u, threshold, found)
}

func (s *Spline) newGraph() *maxsum.Graph {
	knot := &knotTerm{sites: s.sites}
	sizes := make([]int, len(s.sites))
	for k, points := range s.sites {
		sizes[k] = points.Len()
		byAxis := make([]float64, len(points.Coords))
		for n, coordinate := range points.Coords {
			byAxis[n%points.Dim*sizes[k]+n/points.Dim] = coordinate
		}
		knot.byAxis = append(knot.byAxis, byAxis)
	}
	var terms []maxsum.Term
	for k := 1; k+1 < len(sizes); k++ {
		terms = append(terms, maxsum.Term{Scope: []int{k - 1, k, k + 1}, Function: knot})
	}
	return maxsum.New(s, sizes, terms)
}

// knotTerm is |a − 2b + c|² as a [maxsum.Function]. It rounds each bend as [Spline.At] does, as a
// difference of two steps. Where the steps are far longer than the bend, any other order gives another cost.
type knotTerm struct {
	sites
	byAxis [][]float64 // each marginal's coordinates, one axis after another
}

// Line implements [maxsum.Function].
func (t *knotTerm) Line(config, scope []int, free, first int, buffer []float64) []float64 {
	clear(buffer)
	size := t.sites[scope[free]].Len()
	for axis := range t.dim() {
		line := t.byAxis[scope[free]][axis*size+first:][:len(buffer)]
		if free == 1 {
			before, after := t.coordinate(config, scope[0], axis), t.coordinate(config, scope[2], axis)
			for n, middle := range line {
				bend := (after - middle) - (middle - before)
				buffer[n] += bend * bend
			}
			continue
		}
		middle := t.coordinate(config, scope[1], axis)
		step := middle - t.coordinate(config, scope[2-free], axis)
		for n, end := range line {
			bend := (end - middle) - step
			buffer[n] += bend * bend
		}
	}
	return buffer
}

// ForOneThread implements [maxsum.Caching].
func (t *knotTerm) ForOneThread() maxsum.Function {
	const cacheLine = 8 // keeps the threads' steps apart
	return &knotCache{knotTerm: t, end: noEntry, step: make([]float64, t.dim(), t.dim()+cacheLine)}
}

// A knotCache keeps the steps from one middle point to all points of the marginal at one end.
// A line along that end is then a row of squared distances between steps.
type knotCache struct {
	*knotTerm
	end, middle, point int       // the two marginals, and the middle one's point
	steps              []float64 // one axis after another
	step               []float64 // from the other end to the middle
}

// Line implements [maxsum.Function].
func (c *knotCache) Line(config, scope []int, free, first int, buffer []float64) []float64 {
	if free == 1 {
		return c.knotTerm.Line(config, scope, free, first, buffer)
	}
	end, middle, other := scope[free], scope[1], scope[2-free]
	x, y := c.sites[middle].At(config[middle]), c.sites[other].At(config[other])
	size := len(c.byAxis[end]) / len(x)
	if end != c.end || middle != c.middle || config[middle] != c.point {
		c.end, c.middle, c.point = end, middle, config[middle]
		c.steps = append(c.steps[:0], c.byAxis[end]...)
		for axis, coordinate := range x {
			floats.AddConst(-coordinate, c.steps[axis*size:][:size])
		}
	}
	for axis := range x {
		c.step[axis] = x[axis] - y[axis]
	}
	kernel.Fastest().SquaredDistances(c.step, c.steps[first:], size, buffer)
	return buffer
}
