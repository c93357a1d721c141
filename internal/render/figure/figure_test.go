package figure

import (
	"bytes"
	"encoding/xml"
	"image/png"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"gonum.org/v1/plot"

	"example.org/gencolbench/internal/base/testtools"
)

func powerLaws() *Figure {
	f := &Figure{
		X: Axis{Label: "points in a marginal, ℓ", Log: true}, Y: Axis{Label: "peak columns", Log: true},
		Panels: []Panel{{Slopes: []int{1, 2}}}, Hollow: "not fitted",
	}
	for power, label := range []string{"gencol, β = 3", "<a> & 数😀"} {
		series := Series{Label: label, Style: Style{Look: 2 * power}}
		for x := 64.0; x < 5000; x *= 2 {
			y := math.Pow(x, float64(power+1))
			series.Points = append(series.Points, Point{X: x, Y: y, Low: y / 2, High: 2 * y, Hollow: x < 100})
		}
		f.Panels[0].Series = append(f.Panels[0].Series, series)
	}
	return f
}

func TestFilesAreValidSmallAndRepeatable(t *testing.T) {
	render := func() [3][]byte {
		f := powerLaws()
		document, err := f.PDF()
		if err != nil {
			t.Fatal(err)
		}
		picture, err := f.PNG()
		if err != nil {
			t.Fatal(err)
		}
		return [3][]byte{f.SVG(), document, picture}
	}
	first, second := render(), render()
	for i, name := range []string{"SVG", "PDF", "PNG"} {
		if !bytes.Equal(first[i], second[i]) {
			t.Errorf("two renderings differ as %s", name)
		}
		if len(first[i]) > 60_000 {
			t.Errorf("the %s file has %d bytes: is a whole font in it?", name, len(first[i]))
		}
	}
	if err := xml.Unmarshal(first[0], new(struct{})); err != nil {
		t.Errorf("SVG: %v", err)
	}
	if picture, err := png.Decode(bytes.NewReader(first[2])); err != nil || picture.Bounds().Dx() != 990 {
		t.Errorf("PNG: want 3.3 inches at 300 dots each; error %v", err)
	}
}

func TestASweepHasAnEntryForEachLookAndEachDash(t *testing.T) {
	var panel Panel
	for look, rule := range []string{"a", "b", "c"} {
		for dash, beta := range []string{"2", "3", "5"} {
			panel.Series = append(panel.Series, Series{Label: rule + beta, Style: Style{look, dash, rule, beta}})
		}
	}
	f := Figure{Panels: []Panel{panel}}
	var got string
	for _, line := range f.legend(columnWidth) {
		for _, entry := range line.entries {
			got += entry.label
		}
		got += "|"
	}
	if got != "abc|235|" {
		t.Errorf("the legend is %q", got)
	}
}

func TestABandIsTranslucentAndRepeatable(t *testing.T) {
	f := powerLaws()
	f.Panels[0].Series[0].Kind = Curve
	f.Panels[0].Series[0].Points[0].High = math.Inf(1)
	if svg := string(f.SVG()); strings.Count(svg, "fill-opacity") != 1 || strings.Contains(svg, "Inf") {
		t.Errorf("want one band with finite corners in\n%s", svg)
	}
	first, _ := f.PDF()
	second, err := f.PDF()
	if err != nil || !bytes.Equal(first, second) || !bytes.Contains(first, []byte("/ca 0.188")) {
		t.Errorf("want the same PDF twice, with a translucent fill; error %v", err)
	}
}

func TestPDFHoldsItsTextInEmbeddedFonts(t *testing.T) {
	_, err := exec.LookPath("pdftotext")
	testtools.Need(t, err)
	document, err := powerLaws().PDF()
	if err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(t.TempDir(), "figure.pdf")
	if err := os.WriteFile(path, document, 0o644); err != nil {
		t.Fatal(err)
	}
	text, err := exec.Command("pdftotext", path, "-").Output()
	for _, want := range []string{"ℓ", "β", "slope 1", "slope 2", "not fitted"} {
		if !strings.Contains(string(text), want) {
			t.Errorf("no %q in %q (%v)", want, text, err)
		}
	}
	if !bytes.Contains(document, []byte("/FontFile2")) {
		t.Error("no font is embedded")
	}
}

func TestAwkwardValuesAreDrawnOrPruned(t *testing.T) {
	values := []float64{0, -1, 1, 1 + 1e-15, 1e-300, 1e-140, 1e140, 1e300, math.Inf(1), math.NaN()}
	for _, log := range []bool{false, true} {
		for i, a := range values {
			for _, b := range values[i:] {
				f := Figure{X: Axis{Log: log}, Y: Axis{Log: log}, Panels: []Panel{{
					Series: []Series{{Points: []Point{{X: a, Y: a}, {X: b, Y: b, Low: a, High: b}}}},
				}}}
				f.Prune()
				if len(f.Panels) == 0 {
					continue
				}
				if svg := string(f.SVG()); strings.Contains(svg, "NaN") || strings.Contains(svg, "Inf") {
					t.Errorf("log %v, values %v and %v: a coordinate is not finite", log, a, b)
				}
			}
		}
	}
}

func TestTicks(t *testing.T) {
	for want, ticks := range map[string][]plot.Tick{
		"1 2 5 10 20":      logTicks(0.8, 30, 7),
		"1 3 10 30":        logTicks(0.8, 95, 7),
		"10² 10³ 10⁴ 10⁵":  logTicks(50, 2e5, 7),
		"0.007 0.01 0.015": logTicks(0.0055, 0.0165, 7),
		"10⁻¹⁰ 10⁻⁸ 10⁻⁶ 10⁻⁴ 10⁻² 10⁰": logTicks(1e-10, 2, 7),
		"10⁻⁸ 10⁻⁴ 10⁰":                 logTicks(1e-10, 2, 3),
		"0.0 0.2 0.4 0.6 0.8 1.0":       linearTicks(-0.05, 1.05),
	} {
		var labels []string
		for _, tick := range ticks {
			if tick.Label != "" {
				labels = append(labels, tick.Label)
			}
		}
		if got := strings.Join(labels, " "); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestALinearAxisIsLegible(t *testing.T) {
	for want, high := range map[string]float64{"0 10,000 20,000": 21000, "0.0 0.2 0.4 0.6 0.8 1.0": 0} {
		axis := &plot.New().X
		Axis{Zero: true}.apply(axis, []float64{high}, 100)
		var labels []string
		for _, tick := range axis.Tick.Marker.Ticks(axis.Min, axis.Max) {
			labels = append(labels, tick.Label)
		}
		if got := strings.Join(strings.Fields(strings.Join(labels, " ")), " "); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
