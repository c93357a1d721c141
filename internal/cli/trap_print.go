package cli

import (
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"text/tabwriter"

	"example.org/gencolbench/instances"
	"example.org/gencolbench/internal/base/key"
	"example.org/gencolbench/internal/files/resultfile"
	"example.org/gencolbench/internal/render/figure"
	"example.org/gencolbench/internal/trap"
	"example.org/gencolbench/ot"
	"example.org/gencolbench/param"
	"example.org/gencolbench/solvers"
)

// subject names the cost, all parameters and the form of a search.
func (t *trapCommand) subject(spec instances.Spec, rule solvers.Options) string {
	var words []string
	cost := key.Instance{Cost: spec.Cost, Terms: spec.Terms, Softening: spec.Softening}
	for _, k := range key.InstanceKeys {
		if k.IsSet(cost) {
			words = append(words, k.Wording(cost))
		}
	}
	for _, values := range []param.Values{spec.Params, rule.Params} {
		for _, name := range slices.Sorted(maps.Keys(values)) {
			words = append(words, name+" = "+values[name].String())
		}
	}
	if t.Symmetric {
		words = append(words, "in the symmetric form")
	}
	return strings.Join(words, ", ")
}

// show prints a proof so that it can be checked by hand, and draws it if that is asked for.
func (t *trapCommand) show(w io.Writer, setting trap.Setting, proof *trap.Proof) error {
	out := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintln(out, "point\tplace\tpotential")
	row := 0
	for k, points := range proof.Points {
		for i := 0; i < points.Len() && row < len(proof.Potentials); i++ {
			fmt.Fprintf(out, "%s\t%v\t%v\n", t.pointName(k, i), points.At(i), proof.Potentials[row])
			row++
		}
	}
	fmt.Fprintln(out, "\nparent or child\tmass\tcost\tcost − potentials")
	for _, c := range proof.Columns {
		fmt.Fprintf(out, "%s\t%s\t%v\t%v\n", t.configName(c.Config), c.Mass.RatString(), c.Cost, c.Slack)
	}
	fmt.Fprintln(out, "\nbetter plan\tmass\tcost")
	for _, c := range proof.Better {
		fmt.Fprintf(out, "%s\t%s\t%v\n", t.configName(c.Config), c.Mass.RatString(), c.Cost)
	}
	fmt.Fprintf(out, "\nThe trap costs %v, and the better plan %v.\n", proof.Cost, proof.BetterCost)
	if setting.Exact == nil {
		fmt.Fprintln(out, "The proof takes the cost's floating-point values as exact.")
	}
	return errors.Join(out.Flush(), t.draw(proof))
}

// pointName calls the marginals a, b, c, …, unless they are all one.
func (t *trapCommand) pointName(k, i int) string {
	if t.Symmetric {
		return fmt.Sprintf("x%d", i)
	}
	return fmt.Sprintf("%c%d", 'a'+k, i)
}

func (t *trapCommand) configName(config []int) string {
	names := make([]string, len(config))
	for k, i := range config {
		names[k] = t.pointName(k, i)
	}
	return strings.Join(names, " ")
}

func (t *trapCommand) checkPicture() error {
	switch {
	case t.Picture == "":
		return nil
	case !slices.Contains([]string{".png", ".svg", ".pdf"}, resultfile.Format(t.Picture)):
		return fmt.Errorf("--picture %s: the name must end in .png, .svg or .pdf", t.Picture)
	}
	return resultfile.Probe(t.Picture)
}

func (t *trapCommand) draw(proof *trap.Proof) error {
	if t.Picture == "" {
		return nil
	}
	f := figure.Figure{Shared: true, X: figure.Axis{Label: "x"}, Y: figure.Axis{Label: "y"}, Hollow: "in another atom"}
	for _, atom := range proof.Columns[:len(proof.Support)] {
		f.Panels = append(f.Panels, t.panel("Trap", proof.Points, atom))
	}
	for _, atom := range proof.Better {
		f.Panels = append(f.Panels, t.panel("Better", proof.Points, atom))
	}
	if proof.Points[0].Dim == 1 {
		f.Y.Label = "marginal"
	}
	var content []byte
	var err error
	switch resultfile.Format(t.Picture) {
	case ".png":
		content, err = f.PNG()
	case ".pdf":
		content, err = f.PDF()
	default:
		content = f.SVG()
	}
	if err != nil {
		return err
	}
	return resultfile.Write(t.Picture, func(w io.Writer) error {
		_, err := w.Write(content)
		return err
	})
}

// panel joins the points of one atom, in the first two coordinates, and shows the others' as open markers.
func (t *trapCommand) panel(plan string, points []ot.Points, atom trap.Column) figure.Panel {
	place := func(k, i int) figure.Point {
		coordinates := append(slices.Clone(points[k].At(i)), float64(k))
		return figure.Point{X: coordinates[0], Y: coordinates[1]}
	}
	outline := figure.Series{Label: "atom", Kind: figure.Reference}
	var markers []figure.Series
	for k, own := range atom.Config {
		outline.Points = append(outline.Points, place(k, own))
		dots := figure.Series{Label: fmt.Sprintf("marginal %c", 'a'+k), Kind: figure.Dots, Style: figure.Style{Look: k}}
		for i := range points[k].Len() {
			dots.Points = append(dots.Points, place(k, i))
			dots.Points[i].Hollow = i != own
		}
		markers = append(markers, dots)
	}
	if points[0].Dim > 1 {
		outline.Points = append(outline.Points, outline.Points[0])
	}
	title := fmt.Sprintf("%s: %s, cost %v", plan, t.configName(atom.Config), atom.Cost)
	return figure.Panel{Title: title, Series: append(markers, outline)}
}
