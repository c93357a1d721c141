package ot

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"time"
)

// auditGrace is how long the audit of a plan goes on after its context has ended.
const auditGrace = time.Second

var errOutOfTime = errors.New("out of time")

// planAudit is what the checker recomputes from a feasible plan.
type planAudit struct {
	atoms         Plan
	weights       [][]float64 // in the exact proportions of the problem's marginals
	missing       [][]float64 // see missingMasses
	costs         []float64   // of each atom with mass
	total         sum
	cost          float64 // Σ γ·c
	absoluteCost  float64 // Σ γ·|c|
	largestCost   float64 // the largest |c| on the support
	support       int
	marginalError float64
}

// auditPlan returns an error unless the plan is feasible.
func auditPlan(ctx context.Context, p *Problem, plan Plan) (planAudit, error) {
	audit := planAudit{atoms: plan, costs: make([]float64, len(plan))}
	var cost, absoluteCost sum
	var lateSince time.Time
	for n, atom := range plan {
		if lateSince.IsZero() && ended(ctx) {
			lateSince = time.Now()
		}
		if !lateSince.IsZero() && time.Since(lateSince) > auditGrace {
			return audit, errOutOfTime
		}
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
		audit.costs[n] = c
		audit.support++
		audit.largestCost = max(audit.largestCost, math.Abs(c))
		audit.total.add(atom.Mass)
		cost.add(atom.Mass * c)
		absoluteCost.add(atom.Mass * math.Abs(c))
	}
	audit.cost, audit.absoluteCost = cost.value(), absoluteCost.value()
	var carried []sum
	for k, masses := range p.Masses {
		carried = marginalOf(plan, k, slices.Grow(carried[:0], len(masses))[:len(masses)])
		distance := 0.0
		for i, mass := range masses {
			distance += math.Abs(carried[i].value() - mass)
		}
		if !(distance <= MarginalTolerance) {
			return audit, fmt.Errorf("marginal %d of the plan is off by %.3g in total", k, distance)
		}
		audit.marginalError = max(audit.marginalError, distance)
		audit.weights = append(audit.weights, p.weights(k))
		audit.missing = append(audit.missing, missingMasses(audit.weights[k], carried, audit.total))
	}
	return audit, nil
}

// marginalOf sums marginal k of a plan into carried. It is a pass of its own, so that the
// processor can wait for many points' memory at once.
func marginalOf(plan Plan, k int, carried []sum) []sum {
	clear(carried)
	for _, atom := range plan {
		carried[atom.Config[k]].add(atom.Mass)
	}
	return carried
}

// missingMasses returns what each point of a marginal lacks once the plan is scaled to total 1; a
// surplus is negative. The differences are taken at twice the digits of a float64.
func missingMasses(weights []float64, carried []sum, planTotal sum) []float64 {
	missing := make([]float64, len(weights))
	scale, total := scaledTotal(weights)
	for i, weight := range weights {
		wanted, got := (&sum{high: scale.times(weight)}).over(total), carried[i].over(planTotal)
		missing[i] = (wanted.high - got.high) + (wanted.low - got.low)
	}
	return missing
}

// costSamples is the size of a quick sample of configurations.
const costSamples = 256

// smallestSampledCost returns the least non-zero |c| in a fixed sample of configurations.
func smallestSampledCost(p *Problem) float64 {
	random := rand.New(rand.NewPCG(0, 0))
	config := make([]int, len(p.Masses))
	smallest := math.Inf(1)
	for range costSamples {
		for k, masses := range p.Masses {
			config[k] = random.IntN(len(masses))
		}
		if c := math.Abs(p.Cost.At(config)); c > 0 {
			smallest = min(smallest, c)
		}
	}
	return smallest
}

// largestSampledCost returns the largest |c| in a fixed sample that passes through every point with mass.
func largestSampledCost(ctx context.Context, p *Problem) float64 {
	random := rand.New(rand.NewPCG(0, 0))
	points, samples := occupied(p), costSamples
	for _, list := range points {
		samples = max(samples, len(list))
	}
	config := make([]int, len(points))
	largest := 0.0
	for n := range samples {
		if ended(ctx) {
			return math.Inf(1)
		}
		for k, list := range points {
			if n%len(list) == 0 {
				random.Shuffle(len(list), func(a, b int) { list[a], list[b] = list[b], list[a] })
			}
			config[k] = list[n%len(list)]
		}
		largest = max(largest, math.Abs(p.Cost.At(config)))
	}
	return largest
}

// occupied returns the points of each marginal that have mass.
func occupied(p *Problem) [][]int {
	points := make([][]int, len(p.Masses))
	for k, masses := range p.Masses {
		points[k] = make([]int, 0, len(masses))
		for i, mass := range masses {
			if mass > 0 {
				points[k] = append(points[k], i)
			}
		}
	}
	return points
}
