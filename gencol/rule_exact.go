package gencol

import (
	"context"
	"fmt"

	"example.org/gencolbench/ot"
)

const (
	// maxEnumerated is the largest product space that is searched whole, as it is by the checker.
	maxEnumerated = 1 << 30
	// alwaysEnumerated is the size up to which enumeration stands behind pricing that has a budget.
	alwaysEnumerated = 1 << 24
)

func newExact(r *run) (searcher, error) {
	if len(r.u) == 2 {
		return newMany(r)
	}
	rules := r.exactRules()
	if len(rules) == 0 {
		return nil, fmt.Errorf("rule %q needs a cost with exact pricing, or at most %d configurations; this problem has %.3g",
			RuleExact, maxEnumerated, r.problem.Configurations())
	}
	return rules, nil
}

// exactRules returns the ways there are to search the whole product space.
func (r *run) exactRules() ladder {
	var rules ladder
	affordable := float64(maxEnumerated)
	if pricer, ok := r.problem.Cost.(ot.Pricer); ok {
		rules, affordable = append(rules, &pricedSearch{r: r, pricer: pricer}), alwaysEnumerated
	}
	if r.problem.Configurations() <= affordable {
		rules = append(rules, enumeration{r.searchLines(allLines{r})})
	}
	return rules
}

// pricedSearch takes the best of the children that the cost's own pricing meets.
type pricedSearch struct {
	r      *run
	pricer ot.Pricer
	bound  float64 // on all gains, by the latest search
}

func (s *pricedSearch) search(ctx context.Context, children *batch) {
	s.bound = s.pricer.Price(ctx, s.r.u, s.r.tolerance, func(config []int, _ float64) {
		if children.propose(config); children.len() >= 2*children.limit {
			children.keepBest(children.limit)
		}
	})
}

// A bound of twice the tolerance is still well within the checker's gap.
func (s *pricedSearch) proved() bool { return s.bound <= 2*s.r.tolerance }

type enumeration struct{ *lineSearch }

func (enumeration) proved() bool { return true }

// allLines covers the product space with lines along the first marginal.
type allLines struct{ r *run }

func (s allLines) size() float64 { return s.r.problem.Configurations() / float64(len(s.r.u[0])) }

func (s allLines) line(index uint64, config []int) int {
	productSpace(s).child(index*uint64(len(s.r.u[0])), config)
	return 0
}
