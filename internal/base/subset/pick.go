package subset

// Indices returns 0, 1, …, n−1.
func Indices(n int) []int {
	indices := make([]int, n)
	for i := range indices {
		indices[i] = i
	}
	return indices
}

// Pick returns the values with the given indices, in that order.
func Pick[T any, Index int | int32](values []T, indices []Index) []T {
	picked := make([]T, len(indices))
	for n, i := range indices {
		picked[n] = values[i]
	}
	return picked
}
