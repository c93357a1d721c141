package cost

import (
	"context"
	"math"
	"slices"

	"example.org/gencolbench/internal/base/parallel"
	"example.org/gencolbench/ot"
)

// Since x̄ minimises Σₖ λₖ|xₖ − z|² over z, the least slack c − Σuₖ is the minimum of
//
//	F(z) = Σₖ minᵢ (λₖ|xₖᵢ − z|² − uₖ(i))
//
// (Altschuler and Boix-Adserà, JMLR 22, 2021). Here it is found by branch and bound over boxes of z.

const (
	// MaxBoxDim is the largest dimension in which boxes are searched.
	MaxBoxDim = 3
	// From minSplitPoints on, the first box is halved splitDepth times, and the parts are searched
	// side by side. They share nothing, so the result does not depend on the number of threads.
	minSplitPoints = 256
	splitDepth     = 4
)

// Price implements [ot.Pricer]. For each point it reports the best configuration through it that
// the search has met. Beyond three dimensions it searches within a budget.
func (b *Barycenter) Price(
	ctx context.Context, u ot.Potentials, threshold float64, found func([]int, float64),
) float64 {
	t := newTally(ctx, b, u, threshold, found)
	switch {
	case mostPaid(u) <= threshold:
	case b.dim() > MaxBoxDim:
		searchPairs(t, b, false)
	default:
		b.searchBoxes(t)
	}
	return t.bound()
}

// addPairs implements pairwise: the cost is Σ_{j<k} λⱼλₖ|xⱼ − xₖ|².
func (b *Barycenter) addPairs(j, i, k int, out []float64) {
	for axis, coordinate := range b.sites[j].At(i) {
		addSquares(out, b.sites[k], axis, b.weights[j]*b.weights[k], coordinate, 0)
	}
}

func (b *Barycenter) searchBoxes(t *tally) {
	region, all := b.firstBox(t.u)
	parts := []box{region}
	if len(all.contenders) >= minSplitPoints {
		for range splitDepth {
			var halves []box
			for _, part := range parts {
				lower, upper := part.halves()
				halves = append(halves, lower, upper)
			}
			parts = halves
		}
	}
	searches := make([]*boxSearch, parallel.Threads(0))
	results := make([]boxResult, len(parts))
	parallel.Chunks(len(searches), len(parts), 1, func(worker, n, _ int) {
		if searches[worker] == nil {
			searches[worker] = newBoxSearch(b, t)
		}
		results[n] = searches[worker].search(parts[n], all)
	})
	t.recordBest(results)
}

// recordBest takes in the bounds of all parts, and records the best of their candidates through each point.
func (t *tally) recordBest(results []boxResult) {
	best := newBestThrough(t.u)
	for _, result := range results {
		t.giveUp(result.bound)
		for _, c := range result.candidates {
			best.offer(c)
		}
	}
	config := make([]int, len(t.u))
	for _, c := range best.take() {
		for k, i := range c.config {
			config[k] = int(i)
		}
		t.record(config, t.gain(config))
	}
}

// firstBox returns the box that holds all centroids, and all usable points as its contenders.
func (b *Barycenter) firstBox(u ot.Potentials) (region box, all *boxState) {
	all = new(boxState)
	for k, potentials := range u {
		first := len(all.contenders)
		for _, i := range usable(potentials) {
			var x [MaxBoxDim]float64
			copy(x[:], b.sites[k].At(i))
			site := vector{x[0], x[1], x[2]}
			if len(all.contenders) == 0 {
				region = box{site, site}
			}
			region = box{region.lo.min(site), region.hi.max(site)}
			all.contenders = append(all.contenders, contender{point: int32(i), site: site, potential: potentials[i]})
		}
		all.open = append(all.open, openMarginal{k, first, len(all.contenders)})
	}
	return region, all
}

// A candidate is a configuration with its gain, up to rounding.
type candidate struct {
	config []int32
	gain   float64
	taken  bool
}

// bestThrough holds, for each point of each marginal, the best candidate offered that has it, or nil.
type bestThrough [][]*candidate

func newBestThrough(u ot.Potentials) bestThrough {
	best := make(bestThrough, len(u))
	for k, potentials := range u {
		best[k] = make([]*candidate, len(potentials))
	}
	return best
}

// wants reports whether a configuration would be the best through one of its points.
func (b bestThrough) wants(config []int32, gain float64) bool {
	for k, i := range config {
		if b[k][i] == nil || gain > b[k][i].gain {
			return true
		}
	}
	return false
}

func (b bestThrough) offer(c *candidate) {
	c.taken = false
	for k, i := range c.config {
		if b[k][i] == nil || c.gain > b[k][i].gain {
			b[k][i] = c
		}
	}
}

// take returns each candidate once, and empties the table.
func (b bestThrough) take() []*candidate {
	var distinct []*candidate
	for _, candidates := range b {
		for _, c := range candidates {
			if c != nil && !c.taken {
				c.taken = true
				distinct = append(distinct, c)
			}
		}
		clear(candidates)
	}
	return slices.Clip(distinct)
}

// A vector is a struct, which unlike an array stays in registers. Unused axes are 0.
type vector struct{ x, y, z float64 }

func (a vector) plus(b vector) vector   { return vector{a.x + b.x, a.y + b.y, a.z + b.z} }
func (a vector) minus(b vector) vector  { return vector{a.x - b.x, a.y - b.y, a.z - b.z} }
func (a vector) times(s float64) vector { return vector{s * a.x, s * a.y, s * a.z} }
func (a vector) dot(b vector) float64   { return a.x*b.x + a.y*b.y + a.z*b.z }
func (a vector) abs() vector            { return vector{math.Abs(a.x), math.Abs(a.y), math.Abs(a.z)} }
func (a vector) min(b vector) vector    { return vector{min(a.x, b.x), min(a.y, b.y), min(a.z, b.z)} }
func (a vector) max(b vector) vector    { return vector{max(a.x, b.x), max(a.y, b.y), max(a.z, b.z)} }

type box struct{ lo, hi vector }

func (b box) centre() vector { return b.lo.times(0.5).plus(b.hi.times(0.5)) }

// halves cuts the box across its longest axis.
func (b box) halves() (lower, upper box) {
	lower, upper = b, b
	centre, size := b.centre(), b.hi.minus(b.lo)
	switch {
	case size.x >= size.y && size.x >= size.z:
		lower.hi.x, upper.lo.x = centre.x, centre.x
	case size.y >= size.z:
		lower.hi.y, upper.lo.y = centre.y, centre.y
	default:
		lower.hi.z, upper.lo.z = centre.z, centre.z
	}
	return lower, upper
}
