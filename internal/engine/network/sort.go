package network

// The idle arcs are sorted once one in sortAtOneIn may be out of place.
const sortAtOneIn = 16

// sortIdle orders the idle arcs by source, by a counting sort in place. Where
// neighbouring sources have close numbers, one pivot then follows another in the
// same part of the tree.
func (n *Network) sortIdle() {
	buckets := make([]bucket, n.sources)
	for _, arc := range n.idle {
		buckets[arc.Source].end++
	}
	unfinished := make([]int32, 0, len(buckets))
	var total int32
	for b, count := range buckets {
		buckets[b] = bucket{next: total, end: total + count.end}
		total += count.end
		unfinished = append(unfinished, int32(b))
	}
	// Each swap puts one arc in its place. The other waits for the next pass, so that no swap waits for the last.
	idle, numbers := n.idle, n.numbers
	for len(unfinished) > 0 {
		left := unfinished[:0]
		for _, b := range unfinished {
			for slot, end := buckets[b].next, buckets[b].end; slot < end; slot++ {
				to := &buckets[idle[slot].Source].next
				idle[slot], idle[*to] = idle[*to], idle[slot]
				numbers[slot], numbers[*to] = numbers[*to], numbers[slot]
				*to++
			}
			if buckets[b].next < buckets[b].end {
				left = append(left, b)
			}
		}
		unfinished = left
	}
	n.misplaced = 0
}

// A bucket is filled up to the slot next.
type bucket struct{ next, end int32 }
