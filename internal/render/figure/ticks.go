package figure

import (
	"math"
	"slices"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"

	"example.org/gencolbench/internal/render/escape"
	"example.org/gencolbench/internal/render/table"
)

// labelSpace is the least room between two labels, in points.
const labelSpace = 3

// labelledMultiples are the choices of what to label in each decade, from the sparsest.
func labelledMultiples(decades float64) [][]float64 {
	switch {
	case decades < 2:
		return [][]float64{{1}, {1, 2, 5}, {1, 1.5, 2, 3, 5, 7}}
	case decades < 3:
		return [][]float64{{1}, {1, 3}}
	}
	return [][]float64{{1}}
}

// logTicks labels powers of ten: on a long axis only some, so that there are about
// mostLabels at most, and on a short one also multiples, so that there are three.
// [plot.LogTicks] labels every power, and no multiple.
func logTicks(low, high float64, mostLabels int) (ticks []plot.Tick) {
	const fewestLabels = 3
	decades := math.Log10(high / low)
	stride := int(decades/float64(mostLabels)) + 1
	for _, multiples := range labelledMultiples(decades) {
		labels := 0
		ticks = decadeTicks(low, high, stride, multiples)
		for _, tick := range ticks {
			if tick.Label != "" {
				labels++
			}
		}
		if labels >= fewestLabels {
			break
		}
	}
	return ticks
}

// decadeTicks labels some multiples of every stride-th power of ten.
func decadeTicks(low, high float64, stride int, labelled []float64) (ticks []plot.Tick) {
	plain := low > 1e-4 && high < 1e5 && high/low < 3e4
	marked := labelled
	if stride == 1 {
		marked = slices.Compact(slices.Sorted(slices.Values(append([]float64{2, 3, 4, 5, 6, 7, 8, 9}, labelled...))))
	}
	for power := int(math.Floor(math.Log10(low))); math.Pow10(power) <= high; power++ {
		for _, multiple := range marked {
			tick := plot.Tick{Value: multiple * math.Pow10(power)}
			switch {
			case tick.Value < low || tick.Value > high:
				continue
			case power%stride != 0 || !slices.Contains(labelled, multiple): // a tick without a label
			case plain:
				tick.Label = number(tick.Value)
			case multiple == 1:
				tick.Label = "10" + escape.Superscript(power)
			default:
				tick.Label = number(multiple) + "×10" + escape.Superscript(power)
			}
			ticks = append(ticks, tick)
		}
	}
	return ticks
}

// RoundValues returns the multiples, from low to high, of the least step of 1, 2 or 5
// times a power of ten that fits at most mostSteps times.
func RoundValues(low, high, mostSteps float64) (values []float64) {
	step := math.Pow10(int(math.Floor(math.Log10((high - low) / mostSteps))))
	for _, factor := range []float64{2, 2.5, 2} {
		if high-low > mostSteps*step {
			step *= factor
		}
	}
	for n := int64(math.Ceil(low / step)); float64(n)*step <= high; n++ {
		values = append(values, float64(n)*step)
	}
	return values
}

// linearTicks gives its labels one number of decimals, unless they need powers of ten.
func linearTicks(low, high float64) (ticks []plot.Tick) {
	decimals, scientific := 0, false
	for _, value := range RoundValues(low, high, 6) {
		label := number(value)
		_, fraction, _ := strings.Cut(label, ".")
		decimals = max(decimals, len(fraction))
		scientific = scientific || strings.Contains(label, "×")
		ticks = append(ticks, plot.Tick{Value: value, Label: label})
	}
	if decimals > 0 && !scientific {
		for i, tick := range ticks {
			whole, fraction, _ := strings.Cut(tick.Label, ".")
			ticks[i].Label = whole + "." + fraction + strings.Repeat("0", decimals-len(fraction))
		}
	}
	return ticks
}

// thinLabels labels only every second of evenly spaced ticks, or every third, until no two labels touch.
func thinLabels(ticks []plot.Tick, axis *plot.Axis, length vg.Length) {
	if len(ticks) < 2 {
		return
	}
	step := length * vg.Length(axis.Norm(ticks[1].Value)-axis.Norm(ticks[0].Value))
	var widest vg.Length
	for _, tick := range ticks {
		widest = max(widest, axis.Tick.Label.Width(tick.Label))
	}
	stride := int(max((widest+labelSpace)/step, 0)) + 1
	for i := range ticks {
		if i%stride != 0 {
			ticks[i].Label = ""
		}
	}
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
		centre := length * vg.Length(axis.Norm(value))
		half := axis.Tick.Label.Width(number(value))/2 + 1.5
		if centre-half > taken {
			tick.Label, taken = number(value), centre+half
		}
		ticks = append(ticks, tick)
	}
	return ticks
}

// unlabelCrowded takes the label from each multiple of a power of ten that would touch another label.
func unlabelCrowded(ticks []plot.Tick, axis *plot.Axis, length vg.Length) {
	for i, tick := range ticks {
		power := math.Log10(tick.Value)
		if tick.Label == "" || tick.Value == 0 || math.Abs(power-math.Round(power)) < 1e-9 {
			continue
		}
		touches := func(other plot.Tick) bool {
			apart := length * vg.Length(math.Abs(axis.Norm(tick.Value)-axis.Norm(other.Value)))
			needed := (axis.Tick.Label.Width(tick.Label)+axis.Tick.Label.Width(other.Label))/2 + labelSpace
			return other.Label != "" && other != tick && apart < needed
		}
		if slices.ContainsFunc(ticks, touches) {
			ticks[i].Label = ""
		}
	}
}

func number(x float64) string {
	if math.Abs(x) >= 1000 && math.Abs(x) < 1e7 && x == math.Round(x) {
		return table.Whole(x)
	}
	return table.Long(x)
}
