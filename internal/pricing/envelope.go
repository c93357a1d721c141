package pricing

import (
	"math"

	"example.org/gencolbench/internal/geometry"
)

// An envelope bounds a potential v from above on each node of a k-d tree, in a form
// that gives a lower bound on the slack c(x,y) − v(y) over the node's points y.
// Below, m is the centre of the node's box, h its radii, and z = y − m.
type envelope interface {
	// fit takes the potentials by position.
	fit(v []float64)
	leastSlack(x []float64, node int) float64
}

func newEnvelope(metric geometry.Metric, tree *geometry.Tree) envelope {
	nodes := len(tree.Cells)
	if metric == geometry.CityBlock {
		return &orthants{tree: tree, tops: make([]float64, nodes<<tree.Dim)}
	}
	p := planes{tree: tree, slopes: make([]float64, nodes*tree.Dim), tops: make([]float64, nodes), residuals: make([]float64, len(tree.Points))}
	if metric == geometry.Euclidean {
		return &cones{p}
	}
	p.curvature = 1
	return &paraboloids{p}
}

// planes bounds v(y) ≤ top + slope·z + curvature·|z|². Any slope is valid; one near
// the least-squares fit makes the bound tight.
type planes struct {
	tree      *geometry.Tree
	curvature float64
	slopes    []float64
	tops      []float64
	residuals []float64
}

func (p *planes) slope(node int) []float64 { return p.slopes[node*p.tree.Dim:][:p.tree.Dim] }

func (p *planes) fit(v []float64) {
	copy(p.residuals, v)
	// A node corrects its parent's slope by one step of coordinate descent an axis.
	for node := 1; node < len(p.tree.Cells); node++ {
		cell := p.tree.Cells[node]
		for axis, span := range p.tree.Box(node) {
			correction := regress(p.residuals[cell.Lo:cell.Hi], p.tree.Along(node, axis), span.Center)
			p.slope(node)[axis] = p.slope(node / 2)[axis] + correction
		}
	}
	for node := 1; node < len(p.tree.Cells); node++ {
		p.tops[node] = p.top(node, v)
	}
}

// regress returns the slope of values on coordinates, and takes it out of values.
func regress(values, coordinates []float64, center float64) float64 {
	var sumZ, sumV, sumZZ, sumZV float64
	for i, coordinate := range coordinates {
		z, value := coordinate-center, values[i]-values[0]
		sumZ, sumV, sumZZ, sumZV = sumZ+z, sumV+value, sumZZ+z*z, sumZV+z*value
	}
	count := float64(len(values))
	slope := (count*sumZV - sumZ*sumV) / (count*sumZZ - sumZ*sumZ)
	if math.IsNaN(slope) || math.IsInf(slope, 0) {
		return 0
	}
	for i, coordinate := range coordinates {
		values[i] -= slope * (coordinate - center)
	}
	return slope
}

func (p *planes) top(node int, v []float64) float64 {
	cell := p.tree.Cells[node]
	excess := p.residuals[cell.Lo:cell.Hi]
	copy(excess, v[cell.Lo:])
	for axis, span := range p.tree.Box(node) {
		slope := p.slope(node)[axis]
		for i, coordinate := range p.tree.Along(node, axis) {
			z := coordinate - span.Center
			excess[i] -= (slope + p.curvature*z) * z
		}
	}
	top := excess[0]
	for _, value := range excess {
		if value > top {
			top = value
		}
	}
	return top
}

// paraboloids serves the squared distance, in which |z|² cancels:
// |x−y|² − v(y) ≥ |x−m|² − top − Σ h·|2(x−m) + slope|.
type paraboloids struct{ planes }

func (p *paraboloids) leastSlack(x []float64, node int) float64 {
	slack, slope := -p.tops[node], p.slope(node)
	for axis, span := range p.tree.Box(node) {
		offset := x[axis] - span.Center
		slack += offset*offset - span.Radius*math.Abs(2*offset+slope[axis])
	}
	return slack
}

// cones serves the Euclidean distance through its tangent at m, with e the unit
// vector from m to x: |x−y| − v(y) ≥ |x−m| − top − Σ h·|e + slope|.
type cones struct{ planes }

func (c *cones) leastSlack(x []float64, node int) float64 {
	box, slope := c.tree.Box(node), c.slope(node)
	distance := 0.0
	for axis, span := range box {
		offset := x[axis] - span.Center
		distance += offset * offset
	}
	distance = math.Sqrt(distance)
	slack, inverse := distance-c.tops[node], 0.0
	if distance > 0 {
		inverse = 1 / distance
	}
	for axis, span := range box {
		slack -= span.Radius * math.Abs((x[axis]-span.Center)*inverse+slope[axis])
	}
	return slack
}

// orthants serves the city-block distance. For each vector s of signs it keeps
// top(s) = max v(y) + s·z, so that |x−y|₁ − v(y) ≥ s·(x−m) − top(s). That is an
// equality for a box within one orthant of x, which prunes this cost's many ties.
type orthants struct {
	tree *geometry.Tree
	tops []float64 // by node, then by s with a bit set for each minus
}

func (o *orthants) fit(v []float64) {
	for node := len(o.tree.Cells) - 1; node >= 1; node-- {
		for signs := range 1 << o.tree.Dim {
			top := &o.tops[node<<o.tree.Dim|signs]
			if o.tree.IsLeaf(node) {
				*top = o.leafTop(node, signs, v)
			} else {
				*top = max(o.recentered(2*node, signs), o.recentered(2*node+1, signs))
			}
		}
	}
}

func (o *orthants) leafTop(node, signs int, v []float64) float64 {
	top := math.Inf(-1)
	cell := o.tree.Cells[node]
	for i, value := range v[cell.Lo:cell.Hi] {
		for axis, span := range o.tree.Box(node) {
			value += sign(signs, axis) * (o.tree.Along(node, axis)[i] - span.Center)
		}
		top = max(top, value)
	}
	return top
}

// recentered returns a node's top about its parent's centre.
func (o *orthants) recentered(node, signs int) float64 {
	top, parent := o.tops[node<<o.tree.Dim|signs], o.tree.Box(node/2)
	for axis, span := range o.tree.Box(node) {
		top += sign(signs, axis) * (span.Center - parent[axis].Center)
	}
	return top
}

func sign(signs, axis int) float64 { return float64(1 - 2*(signs>>axis&1)) }

func (o *orthants) leastSlack(x []float64, node int) float64 {
	distance, signs := 0.0, 0
	for axis, span := range o.tree.Box(node) {
		offset := x[axis] - span.Center
		distance += math.Abs(offset)
		signs |= int(math.Float64bits(offset)>>63) << axis
	}
	return distance - o.tops[node<<o.tree.Dim|signs]
}
