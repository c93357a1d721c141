package gencol

import "example.org/gencolbench/internal/search/cost"

// The features that use the geometry of the points; [Features] describes them.
const (
	MonotonePlan       Feature = "monotone-plan"
	GridFlow           Feature = "grid-flow"
	Screening          Feature = "screening"
	Balancing          Feature = "balancing"
	SharedMass         Feature = "shared-mass"
	IncrementalPricing Feature = "incremental-pricing"
)

func pairFeatures() []Choice[Feature] {
	return []Choice[Feature]{
		{MonotonePlan, "on a line, a convex cost or a barycenter starts from the optimal plan, which keeps the order"},
		{IncrementalPricing, "exact pricing leaves out the pairs whose potentials have not risen since the last"},
		{GridFlow, "on a grid, the city-block cost gets its plan from a flow between neighbours, with no search"},
		{Screening, "in many dimensions, a 16-bit matrix product rules out most pairs before their costs are computed"},
		{Balancing, "in many dimensions, Sinkhorn's iteration on a shortlist improves the greedy start"},
		{SharedMass, "for a metric, mass that both marginals have at one place stays there"},
	}
}

func (o Options) pairSettings() cost.SearchSettings {
	settings := o.searchSettings()
	settings.Incremental = o.uses(IncrementalPricing)
	settings.NoScreen = !o.uses(Screening)
	return settings
}
