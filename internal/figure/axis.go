package figure

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"

	"example.org/gencolbench/internal/escape"
	"example.org/gencolbench/internal/table"
)

// margin is the part of an axis left free at each end.
const margin = 0.05

// apply sets up an axis of about the given length to show the values.
func (a Axis) apply(axis *plot.Axis, values []float64, length vg.Length) {
	axis.Tick.Label = textStyle(smallSize, axis.Tick.Label.XAlign, axis.Tick.Label.YAlign)
	axis.Tick.Length, axis.Padding = 3, 0

	low, high := slices.Min(values), slices.Max(values)
	var ticks []plot.Tick
	switch {
	case a.Categories != nil:
		axis.Tick.Length = 0
		axis.Min, axis.Max = -0.6, float64(len(a.Categories))-0.4
		axis.Scale = plot.InvertedScale{Normalizer: plot.LinearScale{}}
		for i, name := range a.Categories {
			ticks = append(ticks, plot.Tick{Value: float64(i), Label: shortened(name, axis.Tick.Label, categoryRoom)})
		}
	case a.Log && a.Zero:
		least := 1.0
		for _, value := range values {
			if value > 0 {
				least = min(least, value)
			}
		}
		high = max(high, least)
		gap := max(math.Pow(high/least, 0.15), 3)
		scale := zeroLogScale{zero: least / gap}
		pad := math.Pow(high/scale.zero, margin)
		axis.Min, axis.Max, axis.Scale = scale.zero/pad, high*pad, scale
		ticks = append(logTicks(least/1.5, axis.Max), plot.Tick{Value: scale.zero, Label: "0"})
	case a.Log:
		// At least a factor of 3 is shown, so that noise does not pass for a trend.
		pad := max(math.Pow(high/low, margin), math.Sqrt(3*low/high))
		axis.Min, axis.Max, axis.Scale = low/pad, high*pad, plot.LogScale{}
		ticks = logTicks(axis.Min, axis.Max)
	default:
		if a.Zero {
			low = min(low, 0)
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
	}
	if a.Ticks != nil {
		ticks = givenTicks(a.Ticks, axis, length)
	}
	axis.Tick.Marker = plot.ConstantTicks(slices.DeleteFunc(ticks, func(t plot.Tick) bool {
		return t.Value < axis.Min || t.Value > axis.Max
	}))
}

// zeroLogScale is a logarithmic scale that draws 0 at the place of a small value.
type zeroLogScale struct{ zero float64 }

func (s zeroLogScale) Normalize(low, high, x float64) float64 {
	return plot.LogScale{}.Normalize(low, high, cmp.Or(x, s.zero))
}

// logTicks labels powers of ten; on a short axis also 2 and 5 times those, and
// on a long one only some of them.
func logTicks(low, high float64) []plot.Tick {
	decades := math.Log10(high / low)
	stride := int(decades/7) + 1
	plain := low > 1e-4 && high < 1e5 && decades < 4.5
	var ticks []plot.Tick
	for power := int(math.Floor(math.Log10(low))); math.Pow10(power) <= high; power++ {
		for digit := 1; digit <= 9 && (digit == 1 || stride == 1); digit++ {
			tick := plot.Tick{Value: float64(digit) * math.Pow10(power)}
			labelled := digit == 1 && power%stride == 0 || decades < 2 && (digit == 2 || digit == 5) || decades < 0.8 && digit == 3
			switch {
			case !labelled:
			case plain:
				tick.Label = number(tick.Value)
			case digit == 1:
				tick.Label = "10" + escape.Superscript(power)
			default:
				tick.Label = table.Whole(float64(digit)) + "×10" + escape.Superscript(power)
			}
			if tick.Value >= low {
				ticks = append(ticks, tick)
			}
		}
	}
	return ticks
}

// linearTicks labels the multiples of a round step, at most six of them.
func linearTicks(low, high float64) []plot.Tick {
	step := math.Pow10(int(math.Floor(math.Log10((high - low) / 6))))
	for i := 0; (high-low)/step > 6; i++ {
		step *= [3]float64{2, 2.5, 2}[i%3]
	}
	var ticks []plot.Tick
	for k := math.Ceil(low / step); k*step <= high; k++ {
		ticks = append(ticks, plot.Tick{Value: k * step, Label: number(k * step)})
	}
	return ticks
}

// givenTicks marks every value, and labels those that have room.
func givenTicks(values []float64, axis *plot.Axis, length vg.Length) []plot.Tick {
	var ticks []plot.Tick
	taken := vg.Length(math.Inf(-1))
	for _, value := range slices.Compact(slices.Sorted(slices.Values(values))) {
		if value < axis.Min || value > axis.Max {
			continue
		}
		tick := plot.Tick{Value: value}
		centre, half := length*vg.Length(axis.Norm(value)), axis.Tick.Label.Width(number(value))/2+1.5
		if centre-half > taken {
			tick.Label, taken = number(value), centre+half
		}
		ticks = append(ticks, tick)
	}
	return ticks
}

func number(x float64) string {
	if math.Abs(x) >= 1000 && math.Abs(x) < 1e7 && x == math.Round(x) {
		return table.Whole(x)
	}
	return table.Long(x)
}
