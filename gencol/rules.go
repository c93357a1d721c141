package gencol

import "slices"

// A Rule says which children a parent has. Parents are the configurations of positive mass.
type Rule string

// The rules; [Rules] describes them.
const (
	RuleAuto      Rule = "auto"
	RuleSingle    Rule = "single"
	RuleMany      Rule = "many"
	RuleNeighbor  Rule = "neighbor"
	RuleUniform   Rule = "uniform"
	RulePair      Rule = "pair"
	RuleTriple    Rule = "triple"
	RuleCrossover Rule = "crossover"
	RuleCentroid  Rule = "centroid"
	RuleExact     Rule = "exact"
)

type ruleEntry struct {
	Choice[Rule]
	build func(r *run) (searcher, error)
}

func ruleTable() []ruleEntry {
	return []ruleEntry{
		{Choice[Rule]{RuleAuto, "the cheapest rule that has children, ending in exact pricing where there is one"}, newAuto},
		{Choice[Rule]{RuleSingle, "change one entry of a parent; exact for two marginals"}, newSingle},
		{Choice[Rule]{RuleMany, "change all entries of a parent but one; exact, but exponential in the number of marginals"}, newMany},
		{Choice[Rule]{RuleNeighbor, "move one entry of a parent to an adjacent site"}, newNeighbor},
		{Choice[Rule]{RuleUniform, "independent uniform proposals, with no parent"}, newUniform},
		{Choice[Rule]{RulePair, "change up to two entries of a parent; exact for three marginals"}, changeUpTo(2)},
		{Choice[Rule]{RuleTriple, "change up to three entries of a parent; exact for four marginals"}, changeUpTo(3)},
		{Choice[Rule]{RuleCrossover, "join the first entries of one parent to the last of another"}, newCrossover},
		{Choice[Rule]{RuleCentroid, "each marginal's best point for a place near a parent's centroid; barycenters only"}, newCentroid},
		{Choice[Rule]{RuleExact, "the cost's exact pricing, or else enumeration of a small product space"}, newExact},
	}
}

// Rules lists what [Options.Rule] takes.
func Rules() []Choice[Rule] {
	var choices []Choice[Rule]
	for _, entry := range ruleTable() {
		choices = append(choices, entry.Choice)
	}
	return choices
}

func (r *run) newSearcher() (searcher, error) {
	table := ruleTable()
	return table[slices.IndexFunc(table, func(e ruleEntry) bool { return e.Name == r.Rule })].build(r)
}

// pricesPairs reports whether the run takes the best child of each row and column at once.
func (r *run) pricesPairs() bool { return r.Variant == Tuned && len(r.u) == 2 }
