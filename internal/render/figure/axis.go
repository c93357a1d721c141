package figure

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
)

const (
	// margin is the part of an axis left free at each end.
	margin = 0.05
	// labelRoom is the length in points that keeps the labels of powers of ten apart.
	labelRoom = 23
)

// apply sets up an axis of about the given length to show the values.
func (a Axis) apply(axis *plot.Axis, values []float64, length vg.Length) {
	axis.Tick.Label = textStyle(smallSize, axis.Tick.Label.XAlign, axis.Tick.Label.YAlign)
	axis.Tick.Length, axis.Padding = 3, 0

	low, high := slices.Min(values), slices.Max(values)
	mostLabels := min(7, max(2, int(length/labelRoom)))
	horizontal := axis.Tick.Label.XAlign == text.XCenter
	var ticks []plot.Tick
	switch {
	case a.Categories != nil:
		axis.Tick.Length = 0
		axis.Min, axis.Max = -0.6, float64(len(a.Categories))-0.4
		axis.Scale = plot.InvertedScale{Normalizer: plot.LinearScale{}}
		for i, name := range a.rowLabels() {
			ticks = append(ticks, plot.Tick{Value: float64(i), Label: name})
		}
	case a.Log && a.Zero:
		least := 1.0 // of the positive values
		for _, value := range values {
			if value > 0 {
				least = min(least, value)
			}
		}
		high = max(high, least)
		least = min(least, high/100)
		// The tick for 0 stands about a fifth of the axis below the least value.
		gap := max(math.Pow(high/least, 0.22), 3)
		scale := zeroLogScale{zero: least / gap}
		pad := math.Pow(high/scale.zero, margin)
		axis.Min, axis.Max, axis.Scale = scale.zero/pad, high*pad, scale
		ticks = append(logTicks(least/1.5, axis.Max, mostLabels-1), plot.Tick{Value: scale.zero, Label: "0"})
	case a.Log:
		// At least a factor of 3 is shown, so that noise does not pass for a trend.
		pad := max(math.Pow(high/low, margin), math.Sqrt(3*low/high))
		axis.Min, axis.Max, axis.Scale = low/pad, high*pad, plot.LogScale{}
		ticks = logTicks(axis.Min, axis.Max, mostLabels)
	default:
		if a.Zero {
			low = min(low, 0)
			if low == 0 && high == 0 { // the axis then needs no negative half
				high = 1
			}
		}
		for _, tick := range a.Ticks {
			low, high = min(low, tick), max(high, tick)
		}
		pad := margin * (high - low)
		if pad <= 1e-9*math.Abs(high) {
			pad = max(math.Abs(high)/2, 0.5)
		}
		axis.Min, axis.Max = low-pad, high+pad
		ticks = linearTicks(axis.Min, axis.Max)
		if horizontal {
			thinLabels(ticks, axis, length)
		}
	}
	if a.Ticks != nil {
		ticks = givenTicks(a.Ticks, axis, length)
	} else if horizontal && a.Log {
		unlabelCrowded(ticks, axis, length)
	}
	axis.Tick.Marker = plot.ConstantTicks(slices.DeleteFunc(ticks, func(t plot.Tick) bool {
		return t.Value < axis.Min || t.Value > axis.Max
	}))
}

func (a Axis) rowLabels() []string {
	return allShortened(a.Categories, textStyle(smallSize, 0, 0), categoryRoom)
}

// zeroLogScale is a logarithmic scale that draws 0 at the place of a small value.
type zeroLogScale struct{ zero float64 }

func (s zeroLogScale) Normalize(low, high, x float64) float64 {
	return plot.LogScale{}.Normalize(low, high, cmp.Or(x, s.zero))
}
