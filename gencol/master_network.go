package gencol

import (
	"context"
	"iter"

	"example.org/gencolbench/internal/base/subset"
	"example.org/gencolbench/internal/engine/network"
	"example.org/gencolbench/ot"
)

// The number of arcs among which the best enters. After a coarse-to-fine start the
// first that gains tends to close a short cycle, which is worth more than a large gain.
const (
	refinedPivotBlock = 8
	plainPivotBlock   = 48
)

// networkMaster is the reduced problem of two marginals: columns are arcs.
type networkMaster struct{ *network.Network }

// runOnNetwork returns a run on the network simplex that starts from a basis.
func (j *job) runOnNetwork(p *ot.Problem, basis network.Basis) *run {
	r := j.newRun(p)
	for _, arc := range basis.Arcs {
		r.set.add([]int32{arc.Source, arc.Sink})
	}
	basis.Arcs = append(make([]network.Arc, 0, j.reserve(p)), basis.Arcs...)
	r.master = networkMaster{network.New(basis, j.networkSettings())}
	return r
}

func (j *job) networkSettings() network.Settings {
	settings := network.Settings{Block: plainPivotBlock, Eager: !j.uses(BlockedTour)}
	if j.inOrder {
		settings.Block, settings.Sorted = refinedPivotBlock, true
		settings.Pieces, settings.Threads = j.uses(TreePieces) && j.Variant == Tuned, j.Threads
		settings.Resting = j.uses(RestingArcs) && j.Variant == Tuned
	}
	return settings
}

func (m networkMaster) add(config []int32, cost float64) {
	m.Add(network.Arc{Source: config[0], Sink: config[1], Cost: cost})
}

func (m networkMaster) basis() iter.Seq[basic] {
	return func(yield func(basic) bool) {
		for arc := range m.Tree() {
			if !yield(basic{int(arc.Number), float64(arc.Flow) * network.Unit, arc.Cost}) {
				return
			}
		}
	}
}

func (m networkMaster) solve(ctx context.Context) (int64, error) { return m.Solve(ctx) }
func (m networkMaster) remove(dropped *subset.Set)               { m.Remove(dropped) }
func (m networkMaster) potentials(u ot.Potentials)               { m.Potentials(u[0], u[1]) }
func (m networkMaster) close()                                   {}
