package cost

import (
	"math"
	"slices"
)

// A piece of an envelope is height − slope·s, from node s = from on. It belongs to a point.
type piece struct {
	height, slope float64
	from, point   int32
}

// envelopes holds the lower envelope of each line of a marginal along one axis.
type envelopes struct {
	gridLines
	nodes int
	// The sites' heights at node 0, which may be +Inf, and the points that attain them:
	heights []float64
	points  []int32
	// Line n has the pieces from first[n] up to end[n], and those before current[n] have been passed.
	pieces       []piece
	current, end []int32
}

func newEnvelopes(lines gridLines, nodes int) envelopes {
	sites, count := len(lines.slopes), len(lines.first)-1
	return envelopes{
		gridLines: lines, nodes: nodes, heights: make([]float64, sites), points: make([]int32, sites),
		pieces: make([]piece, sites), current: make([]int32, count), end: make([]int32, count),
	}
}

// build makes the envelopes of the heights.
func (e *envelopes) build() {
	for line := range e.end {
		first := e.first[line]
		stack := e.pieces[first:first]
		for site := first; site < e.first[line+1]; site++ {
			next := piece{height: e.heights[site], slope: e.slopes[site], point: e.points[site]}
			if math.IsInf(next.height, 1) {
				continue
			}
			from := 0.0
			for len(stack) > 0 {
				top := &stack[len(stack)-1]
				// Equal slopes give ±Inf, or NaN for a copy, which then takes the top's place.
				crossing := (next.height - top.height) / math.Abs(next.slope-top.slope)
				if crossing > float64(top.from) {
					from = math.Ceil(crossing)
					break
				}
				stack = stack[:len(stack)-1]
			}
			if from < float64(e.nodes) {
				next.from = int32(from)
				stack = append(stack, next)
			}
		}
		e.current[line], e.end[line] = first, first+int32(len(stack))
	}
}

// at returns the piece of a line at node s, which must not fall from call to call. The line must have pieces.
func (e *envelopes) at(line, s int) *piece {
	n := e.current[line]
	for n+1 < e.end[line] && int(e.pieces[n+1].from) <= s {
		n++
	}
	e.current[line] = n
	return &e.pieces[n]
}

// cut gives the sites along the axis before this one the envelopes' values at node s.
func (e *envelopes) cut(s int, into *envelopes) {
	for line, end := range e.end {
		if end == e.first[line] {
			into.heights[line] = math.Inf(1)
			continue
		}
		p := e.at(line, s)
		into.heights[line], into.points[line] = p.height-p.slope*float64(s), p.point
	}
}

// addTo adds the envelope of the only line to a row of nodes.
func (e *envelopes) addTo(row []float64) {
	end := len(row)
	for _, p := range slices.Backward(e.pieces[:e.end[0]]) {
		for s := int(p.from); s < end; s++ {
			row[s] += p.height - p.slope*float64(s)
		}
		end = int(p.from)
	}
}
