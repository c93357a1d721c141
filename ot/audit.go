package ot

import (
	"fmt"
	"math"
	"math/rand/v2"
)

// planAudit is what the checker recomputes from a feasible plan.
type planAudit struct {
	cost          float64 // Σ γ·c
	absoluteCost  float64 // Σ γ·|c|
	smallestCost  float64 // the least non-zero |c| on the support
	support       int
	marginalError float64
}

// auditPlan returns an error unless the plan is feasible.
func auditPlan(p *Problem, plan Plan) (planAudit, error) {
	audit := planAudit{smallestCost: math.Inf(1)}
	var cost, absoluteCost sum
	for n, atom := range plan {
		if err := p.validateConfig(atom.Config); err != nil {
			return audit, fmt.Errorf("atom %d: %w", n, err)
		}
		if !(atom.Mass >= 0) || math.IsInf(atom.Mass, 1) {
			return audit, fmt.Errorf("atom %d at %v has mass %v", n, atom.Config, atom.Mass)
		}
		if atom.Mass == 0 {
			continue
		}
		c := p.Cost.At(atom.Config)
		if math.IsNaN(c) || math.IsInf(c, 0) {
			return audit, fmt.Errorf("atom %d puts mass %v on %v, whose cost is %v", n, atom.Mass, atom.Config, c)
		}
		audit.support++
		cost.add(atom.Mass * c)
		absoluteCost.add(atom.Mass * math.Abs(c))
		if c != 0 {
			audit.smallestCost = min(audit.smallestCost, math.Abs(c))
		}
	}
	audit.cost, audit.absoluteCost = cost.value(), absoluteCost.value()
	for k, masses := range p.Masses {
		distance := marginalDistance(plan, k, masses)
		if !(distance <= MarginalTolerance) {
			return audit, fmt.Errorf("marginal %d of the plan is off by %.3g in total", k, distance)
		}
		audit.marginalError = max(audit.marginalError, distance)
	}
	return audit, nil
}

func marginalDistance(plan Plan, k int, masses []float64) float64 {
	carried := make([]sum, len(masses))
	for _, atom := range plan {
		carried[atom.Config[k]].add(atom.Mass)
	}
	distance := 0.0
	for i, mass := range masses {
		distance += math.Abs(carried[i].value() - mass)
	}
	return distance
}

// smallestSampledCost returns the least non-zero |c| in a fixed sample of configurations.
func smallestSampledCost(p *Problem) float64 {
	const samples = 256
	random := rand.New(rand.NewPCG(0, 0))
	config := make([]int, len(p.Masses))
	smallest := math.Inf(1)
	for range samples {
		for k, masses := range p.Masses {
			config[k] = random.IntN(len(masses))
		}
		if c := math.Abs(p.Cost.At(config)); c > 0 {
			smallest = min(smallest, c)
		}
	}
	return smallest
}
