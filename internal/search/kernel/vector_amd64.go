package kernel

import "golang.org/x/sys/cpu"

var (
	hasVector      = cpu.X86.HasAVX2 && cpu.X86.HasFMA
	hasWide        = hasVector && cpu.X86.HasAVX512F && cpu.X86.HasAVX512DQ
	hasDotProducts = cpu.X86.HasAVX512VNNI
)

// In each routine n is a positive multiple of lanes.

//go:noescape
func hashesVector(key uint32, keys *uint32, out *float64, n int)

//go:noescape
func squaredVector(x *float64, dim int, axes *float64, stride int, out *float64, n int)

//go:noescape
func blockVector(x *float64, dim int, axes *float64, stride int, out *float64, n int)

//go:noescape
func rootsVector(values *float64, n int)

//go:noescape
func leastVector(costs, v *float64, n int, bound float64) float64

// locateVector returns the first j with costs[j] − v[j] ≤ bound, or n.
//
//go:noescape
func locateVector(costs, v *float64, n int, bound float64) int

//go:noescape
func lowerVector(costs *float64, u float64, row int32, least *float64, partner *int32, n int)

// leastWide is [Set.Least] for any positive n.
//
//go:noescape
func leastWide(costs, v *float64, n int, bound float64) (least float64, at int)

// The packet routines take any number of targets.

//go:noescape
func meetSquaredVector(p *Packet, first *float64, stride int, v *float64, lo, hi int)

//go:noescape
func meetRootsVector(p *Packet, first *float64, stride int, v *float64, lo, hi int)

//go:noescape
func meetBlocksVector(p *Packet, first *float64, stride int, v *float64, lo, hi int)

//go:noescape
func paraboloidVector(p *Packet, box *Plane) float64

//go:noescape
func coneVector(p *Packet, box *Plane, tiny float64) float64

// The wide routines need AVX-512.

//go:noescape
func meetSquaredWide(p *Packet, first *float64, stride int, v *float64, lo, hi int)

//go:noescape
func meetRootsWide(p *Packet, first *float64, stride int, v *float64, lo, hi int)

//go:noescape
func meetBlocksWide(p *Packet, first *float64, stride int, v *float64, lo, hi int)

//go:noescape
func paraboloidWide(p *Packet, box *Plane) float64

//go:noescape
func coneWide(p *Packet, box *Plane, tiny float64) float64

//go:noescape
func orthantWide(p *Packet, center, tops *float64, orthants Lanes) float64

//go:noescape
func belowWide(a, b *[PacketSize]float64) Lanes

//go:noescape
func radialBoundsWide(p *Packet, lanes Lanes, m *Minorant, box *Plane, ball *Ball, out *[PacketSize]float64)

//go:noescape
func radialFloorsWide(
	p *Packet, lane int, m *Minorant, first *float64, stride int, v *float64, targets Lanes, out *[PacketSize]float64,
) Lanes

// productsWide needs AVX-512's dot products (VNNI).
//
//go:noescape
func productsWide(rows *[PanelRows]Pair, columns *[PanelColumns]Pair, pairs int, out *int32, stride int)

// productsVector takes two rows of a panel.
//
//go:noescape
func productsVector(rows *Pair, columns *[PanelColumns]Pair, pairs int, out *int32, stride int)

//go:noescape
func floorsWide(t *floorTerms, products *int32, scales, squares, errs, out *float64, n int)

//go:noescape
func floorsVector(t *floorTerms, products *int32, scales, squares, errs, out *float64, n int)
