// Package kernel holds the inner loops of the pricing scans, in portable Go and
// in AVX2 or AVX-512. All give the same bits, so the choice never changes a plan.
package kernel

import "math"

// lanes is the number of elements that a vector routine takes at a time. The
// portable routine finishes the remainder.
const lanes = 8

// A Set is one implementation of the kernels. The zero Set is the portable one.
type Set struct {
	vector bool // AVX2 and FMA
	wide   bool // AVX-512 as well
}

// Fastest returns the best set that this processor runs.
func Fastest() Set { return Set{vector: hasVector, wide: hasWide} }

// head returns how many of n elements the vector routine takes.
func (s Set) head(n int) int {
	if !s.vector {
		return 0
	}
	return n &^ (lanes - 1)
}

// Hashes sets out[j] = Hash(key + keys[j]).
func (s Set) Hashes(key uint32, keys []uint32, out []float64) {
	keys = keys[:len(out)]
	head := s.head(len(out))
	if head > 0 {
		hashesVector(key, &keys[0], &out[0], head)
	}
	for j := head; j < len(out); j++ {
		out[j] = Hash(key + keys[j])
	}
}

// SquaredDistances sets out[j] = Σₐ (x[a] − axes[a·stride + j])².
func (s Set) SquaredDistances(x, axes []float64, stride int, out []float64) {
	axes = axes[:(len(x)-1)*stride+len(out)]
	head := s.head(len(out))
	if head > 0 {
		squaredVector(&x[0], len(x), &axes[0], stride, &out[0], head)
	}
	rest := out[head:]
	clear(rest)
	for axis, coordinate := range x {
		for j, other := range axes[axis*stride+head:][:len(rest)] {
			difference := coordinate - other
			rest[j] += float64(difference * difference) // the conversion forbids fusing
		}
	}
}

// BlockDistances sets out[j] = Σₐ |x[a] − axes[a·stride + j]|.
func (s Set) BlockDistances(x, axes []float64, stride int, out []float64) {
	axes = axes[:(len(x)-1)*stride+len(out)]
	head := s.head(len(out))
	if head > 0 {
		blockVector(&x[0], len(x), &axes[0], stride, &out[0], head)
	}
	rest := out[head:]
	clear(rest)
	for axis, coordinate := range x {
		for j, other := range axes[axis*stride+head:][:len(rest)] {
			rest[j] += math.Abs(coordinate - other)
		}
	}
}

// Roots replaces each value by its square root.
func (s Set) Roots(values []float64) {
	head := s.head(len(values))
	if head > 0 {
		rootsVector(&values[0], head)
	}
	for j := head; j < len(values); j++ {
		values[j] = math.Sqrt(values[j])
	}
}

// Least returns the least costs[j] − v[j] and the first j that has it, if it is
// below bound; otherwise bound and −1.
func (s Set) Least(costs, v []float64, bound float64) (least float64, at int) {
	v = v[:len(costs)]
	if s.wide && len(costs) > 0 {
		return leastWide(&costs[0], &v[0], len(costs), bound)
	}
	least, at = bound, -1
	head := s.head(len(costs))
	// Few rows improve, so the place is looked for only after the value.
	if head > 0 {
		if value := leastVector(&costs[0], &v[0], head, bound); value < bound {
			least, at = value, locateVector(&costs[0], &v[0], head, value)
		}
	}
	for j := head; j < len(costs); j++ {
		if slack := costs[j] - v[j]; slack < least {
			least, at = slack, j
		}
	}
	return least, at
}

// FirstAtMost returns the first j with costs[j] − v[j] ≤ bound, or len(costs).
func (s Set) FirstAtMost(costs, v []float64, bound float64) int {
	v = v[:len(costs)]
	j := 0
	if head := s.head(len(costs)); head > 0 {
		j = locateVector(&costs[0], &v[0], head, bound)
	}
	for j < len(costs) && !(costs[j]-v[j] <= bound) {
		j++
	}
	return j
}

// Lower sets least[j] = costs[j] − u and partner[j] = row wherever that is less than least[j].
func (s Set) Lower(costs []float64, u float64, row int32, least []float64, partner []int32) {
	least, partner = least[:len(costs)], partner[:len(costs)]
	head := s.head(len(costs))
	if head > 0 {
		lowerVector(&costs[0], u, row, &least[0], &partner[0], head)
	}
	for j := head; j < len(costs); j++ {
		if slack := costs[j] - u; slack < least[j] {
			least[j], partner[j] = slack, row
		}
	}
}
