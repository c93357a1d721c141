package cost

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.org/gencolbench/internal/base/subset"
	"example.org/gencolbench/ot"
)

// If the weighted coordinates λₖxₖ advance by multiples of one step along each axis, all centroids lie on
// a grid with those steps. For N pictures with equal weights, it is N times finer than their pixels.

const (
	// maxSubdivisions is the most steps that are tried between the two closest weighted coordinates.
	maxSubdivisions = 64
	// maxOffGrid is how far a centroid may be from its node, in steps.
	maxOffGrid = 1e-3
)

// A gridAxis has the nodes origin + s·step, for s from 0 up to count.
type gridAxis struct {
	origin, step float64
	count        int
	offGrid      float64 // bounds the distance from a centroid to the nearest node
}

// findGrid returns the axes of the centroids' grid, or nil if there is none of at most maxNodes.
func (b *Barycenter) findGrid(maxNodes int) []gridAxis {
	axes := make([]gridAxis, b.dim())
	for axis := range axes {
		found, ok := b.findAxis(axis, maxNodes)
		if !ok {
			return nil
		}
		axes[axis] = found
		maxNodes /= found.count
	}
	return axes
}

// offset returns a coordinate of point i of marginal k, relative to the first point of all.
func (b *Barycenter) offset(k, i, axis int) float64 {
	return b.sites[k].At(i)[axis] - b.sites[0].Coords[axis]
}

func (b *Barycenter) findAxis(axis, maxNodes int) (a gridAxis, ok bool) {
	ticks := make([][]float64, len(b.sites)) // the distinct weighted coordinates, from 0
	closest, longest, length := math.Inf(1), 0.0, 0.0
	for k, weight := range b.weights {
		along := make([]float64, b.sites[k].Len())
		for i := range along {
			along[i] = weight * b.offset(k, i, axis)
		}
		slices.Sort(along)
		along = slices.Compact(along)
		a.origin += along[0]
		floats.AddConst(-along[0], along)
		for n := 1; n < len(along); n++ {
			closest = min(closest, along[n]-along[n-1])
		}
		ticks[k] = along
		longest = max(longest, along[len(along)-1])
		length += along[len(along)-1]
	}
	if length == 0 {
		a.count = 1
		return a, true
	}
	for parts := 1.0; parts <= maxSubdivisions; parts++ {
		a.step = longest / math.Round(parts*longest/closest)
		count := math.Round(length/a.step) + 1
		if !(count <= float64(maxNodes)) {
			break
		}
		a.count, a.offGrid = int(count), offGrid(ticks, a.step)
		if a.offGrid <= maxOffGrid*a.step {
			return a, true
		}
	}
	return a, false
}

// offGrid bounds the distance from a sum of ticks, one of each marginal, to a multiple of the step.
func offGrid(ticks [][]float64, step float64) (total float64) {
	for _, along := range ticks {
		farthest := 0.0
		for _, tick := range along {
			farthest = max(farthest, math.Abs(tick-step*math.Round(tick/step)))
		}
		total += farthest
	}
	return total
}

// A gridMarginal is a marginal's points in lexicographic order, with coordinates from the grid's origin.
type gridMarginal struct {
	points  []int32
	squares []float64   // λ|x|²
	lines   []gridLines // by axis
	// longestLines is the most sites in a line, summed over the axes.
	longestLines int
}

// gridLines are the lines along one axis. Along the last axis their sites are the points. Along any other,
// they are the lines of the next axis. So there is one line along axis 0.
type gridLines struct {
	first  []int32   // line n has the sites from first[n] up to first[n+1]
	slopes []float64 // 2λx·step for each site, ascending within a line
}

func (b *Barycenter) newGridMarginal(k int, axes []gridAxis) gridMarginal {
	sites, weight := b.sites[k], b.weights[k]
	order := subset.Indices(sites.Len())
	slices.SortStableFunc(order, func(i, j int) int { return slices.Compare(sites.At(i), sites.At(j)) })
	m := gridMarginal{
		points: make([]int32, len(order)), squares: make([]float64, len(order)), lines: make([]gridLines, len(axes)),
	}
	for n, i := range order {
		m.points[n] = int32(i)
		// The point is a new site from the first axis on in which it differs from the one before.
		differs := -1
		if n > 0 {
			differs = firstDifference(sites, order[n-1], i)
		}
		for axis, a := range axes {
			x, lines := b.offset(k, i, axis)-a.origin, &m.lines[axis]
			m.squares[n] += weight * x * x
			if axis > differs {
				lines.first = append(lines.first, int32(len(lines.slopes)))
			}
			if axis >= differs {
				lines.slopes = append(lines.slopes, 2*weight*x*a.step)
			}
		}
	}
	for axis := range m.lines {
		lines := &m.lines[axis]
		lines.first = append(lines.first, int32(len(lines.slopes)))
		longest := int32(0)
		for n, end := range lines.first[1:] {
			longest = max(longest, end-lines.first[n])
		}
		m.longestLines += int(longest)
	}
	return m
}

// firstDifference returns the first axis in which two points differ, or the last if there is none.
func firstDifference(sites ot.Points, i, j int) (axis int) {
	for axis < sites.Dim-1 && sites.At(i)[axis] == sites.At(j)[axis] {
		axis++
	}
	return axis
}
