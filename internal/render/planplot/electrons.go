package planplot

import (
	"cmp"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/plot"
)

// otherElectrons draws, for electrons in the plane, the density of the others given that one is at a site.
// The main panel takes the site nearest to the centre, and the small ones go from there to the rim.
func (s scene) otherElectrons() page {
	sites := s.sitesFromCentre()
	main := s.space(
		fmt.Sprintf("%d electrons: where the others are, given the orange one", len(s.Masses)),
		s.marginals()...)
	given := func(title string, site [2]float64, base panel) panel {
		base.title = title
		base.layers = []plot.Plotter{
			dots{
				sites,
				pale,
				lightCover / 2,
			},
			dots{s.othersGiven(site), blue, fullCover},
			dots{cloud{{site, 1}}, orange, lightCover},
		}
		return base
	}
	p := page{main: given(main.title, sites[0].at, main)}
	main.xLabel, main.yLabel = "", ""
	count := min(smallPerRow, len(sites)-1)
	for n := range count {
		site := sites[(n+1)*(len(sites)-1)/count].at
		small := given(fmt.Sprintf("given (%.3g, %.3g)", site[0], site[1]), site, main)
		small.layers = append(small.layers, frame{}) // or the lattices of neighbouring panels look like one
		p.small = append(p.small, small)
	}
	return p
}

// sitesFromCentre returns the first marginal in the order of the distance from its mean.
func (s scene) sitesFromCentre() cloud {
	sites := s.marginals()[0]
	var centre [2]float64
	for _, site := range sites {
		floats.AddScaled(centre[:], site.mass, site.at[:])
	}
	distance := func(site spot) float64 { return floats.Distance(site.at[:], centre[:], 2) }
	slices.SortStableFunc(sites, func(a, b spot) int { return cmp.Compare(distance(a), distance(b)) })
	return sites
}

// othersGiven returns the pair density with one electron at the site, scaled to total 1.
func (s scene) othersGiven(site [2]float64) cloud {
	masses, total := map[[2]float64]float64{}, 0.0
	for _, atom := range s.Plan {
		place := func(k int) [2]float64 { return project(s.Points[k].At(atom.Config[k]), 0) }
		for k := range atom.Config {
			for other := 0; other < len(atom.Config) && place(k) == site; other++ {
				if other != k {
					masses[place(other)] += atom.Mass
					total += atom.Mass
				}
			}
		}
	}
	others := cloudFrom(masses)
	for n := range others {
		others[n].mass /= total
	}
	return others
}
