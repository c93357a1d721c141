//go:build !amd64

package kernel

// No Set is a vector set here, so the routines below are never reached.
const (
	hasVector      = false
	hasDotProducts = false
	hasWide        = false
	noVector       = "kernel: no vector routines on this architecture"
)

func hashesVector(uint32, *uint32, *float64, int)                 { panic(noVector) }
func squaredVector(*float64, int, *float64, int, *float64, int)   { panic(noVector) }
func blockVector(*float64, int, *float64, int, *float64, int)     { panic(noVector) }
func rootsVector(*float64, int)                                   { panic(noVector) }
func leastVector(*float64, *float64, int, float64) float64        { panic(noVector) }
func locateVector(*float64, *float64, int, float64) int           { panic(noVector) }
func lowerVector(*float64, float64, int32, *float64, *int32, int) { panic(noVector) }

func meetSquaredVector(*Packet, *float64, int, *float64, int, int) { panic(noVector) }
func meetRootsVector(*Packet, *float64, int, *float64, int, int)   { panic(noVector) }
func meetBlocksVector(*Packet, *float64, int, *float64, int, int)  { panic(noVector) }
func paraboloidVector(*Packet, *Plane) float64                     { panic(noVector) }
func coneVector(*Packet, *Plane, float64) float64                  { panic(noVector) }

func meetSquaredWide(*Packet, *float64, int, *float64, int, int) { panic(noVector) }
func meetRootsWide(*Packet, *float64, int, *float64, int, int)   { panic(noVector) }
func meetBlocksWide(*Packet, *float64, int, *float64, int, int)  { panic(noVector) }
func paraboloidWide(*Packet, *Plane) float64                     { panic(noVector) }
func coneWide(*Packet, *Plane, float64) float64                  { panic(noVector) }
func orthantWide(*Packet, *float64, *float64, Lanes) float64     { panic(noVector) }

func leastWide(_, _ *float64, _ int, _ float64) (float64, int) { panic(noVector) }

func belowWide(_, _ *[PacketSize]float64) Lanes { panic(noVector) }

func radialBoundsWide(*Packet, Lanes, *Minorant, *Plane, *Ball, *[PacketSize]float64) {
	panic(noVector)
}

func radialFloorsWide(*Packet, int, *Minorant, *float64, int, *float64, Lanes, *[PacketSize]float64) Lanes {
	panic(noVector)
}

func productsWide(*[PanelRows]Pair, *[PanelColumns]Pair, int, *int32, int) { panic(noVector) }
func productsVector(*Pair, *[PanelColumns]Pair, int, *int32, int)          { panic(noVector) }
func floorsWide(_ *floorTerms, _ *int32, _, _, _, _ *float64, _ int)       { panic(noVector) }
func floorsVector(_ *floorTerms, _ *int32, _, _, _, _ *float64, _ int)     { panic(noVector) }
