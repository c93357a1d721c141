package gencol

import (
	"context"
	"slices"
)

// A Rule says which children a parent has. Parents are the configurations of positive mass.
type Rule string

// The rules; [Rules] describes them.
const (
	RuleAuto     Rule = "auto"
	RuleSingle   Rule = "single"
	RuleMany     Rule = "many"
	RuleNeighbor Rule = "neighbor"
	RuleUniform  Rule = "uniform"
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

func newAuto(r *run) (searcher, error) {
	if r.pricesPairs() {
		return newPairLadder(r), nil
	}
	single, err := newSingle(r)
	if err != nil || len(r.u) == 2 {
		return single, err
	}
	return ladder{single, &sampler{r, productSpace{r}}}, nil
}

// A ladder tries its rules in turn, cheapest first, until one has children.
type ladder []searcher

func (l ladder) search(ctx context.Context, children *batch) {
	for _, rule := range l {
		if rule.search(ctx, children); children.len() > 0 || children.full() {
			return
		}
	}
}
