package gencol

// The features of the network simplex and its starts; [Features] describes them.
const (
	CostTable       Feature = "cost-table"
	AugmentingPaths Feature = "augmenting-paths"
	TreePieces      Feature = "tree-pieces"
	RestingArcs     Feature = "resting-arcs"
	TightPairs      Feature = "tight-pairs"
)

func networkFeatures() []Choice[Feature] {
	return []Choice[Feature]{
		{CostTable, "up to 65,536 pairs, the start pivots straight from a table of their costs"},
		{AugmentingPaths, "on that table, equal masses are assigned by shortest augmenting paths"},
		{TreePieces, "after a coarse-to-fine start, pieces of the spanning tree are pivoted on in parallel"},
		{RestingArcs, "after such a start, the simplex looks less often where no column has entered lately"},
		{TightPairs, "after such a start, late rounds fill the working set with the pairs that come nearest to gaining"},
	}
}
