package main

import (
	"fmt"
	"math"
	"math/big"
	"os"
	"regexp"
	"strings"
	"testing"
)

func TestThePapersVariantStaysInEachTrap(t *testing.T) {
	d := newDesk(t)
	for family, flags := range map[string]string{
		"barycenter-trap": "", "spline-trap": "", "coulomb-trap": "", "coulomb-symmetric-trap": "--symmetric",
	} {
		proof, stderr, exit := d.run("trap --family " + family + " " + flags)
		costs := regexp.MustCompile(`The trap costs (\S+), and the better plan (\S+)\.`).FindStringSubmatch(proof)
		if exit != 0 || costs == nil {
			t.Fatalf("%s: %s%s", family, proof, stderr)
		}
		stuck, better := toFloat(t, costs[1]), toFloat(t, costs[2])
		optimum := *d.solve("optimal", "family "+family+" --solver dense").Objective
		d.wantOptimum(optimum, "family "+family)
		if math.Abs(optimum-better) > 1e-8 || better >= stuck {
			t.Errorf("%s: the full program gives %v, and the proof %v against %v", family, optimum, better, stuck)
		}
		for seed := range 4 {
			a := d.solve("stationary", fmt.Sprintf("family %s --solver gencol-paper --seed %d --beta %d", family, seed, 2+seed))
			if math.Abs(*a.Objective-stuck) > 1e-8 {
				t.Errorf("%s, seed %d: the objective is %v, and the trap costs %v", family, seed, *a.Objective, stuck)
			}
		}
		if _, stderr, exit := d.run(
			"trap --rule pair --family " + family,
		); exit != 1 ||
			!strings.Contains(stderr, "no trap") {
			t.Errorf("%s is a trap for a rule that is exact: %s", family, stderr)
		}
	}
}

func toFloat(t *testing.T, text string) float64 {
	number, ok := new(big.Rat).SetString(text)
	if !ok {
		t.Fatalf("%q is no number", text)
	}
	value, _ := number.Float64()
	return value
}

// The table of the manual is the program's, and is checked here as a reader would, in whole numbers.
func TestTheBarycenterTrapsTableIsAProof(t *testing.T) {
	const unit = 36 // the common denominator
	table, _, _ := newDesk(t).run("trap --family barycenter-trap")
	if manual, _ := os.ReadFile("../../docs/traps.md"); table == "" || !strings.Contains(string(manual), table) {
		t.Fatalf("the manual lacks\n%s", table)
	}
	type point struct{ x, y, potential int }
	var points [3][3]point
	for _, row := range regexp.MustCompile(`(?m)^([abc])(\d) +\[(\d) (\d)\] +(\S+)`).FindAllStringSubmatch(table, -1) {
		potential := int(math.Round(unit * toFloat(t, row[5])))
		points[row[1][0]-'a'][row[2][0]-'0'] = point{int(toFloat(t, row[3])), int(toFloat(t, row[4])), potential}
	}
	squared := func(p, q point) int { return (p.x-q.x)*(p.x-q.x) + (p.y-q.y)*(p.y-q.y) }
	slack := func(i, j, k int) int {
		a, b, c := points[0][i], points[1][j], points[2][k]
		return unit/9*(squared(a, b)+squared(a, c)+squared(b, c)) - a.potential - b.potential - c.potential
	}
	for n := range 27 {
		i, j, k := n/9, n/3%3, n%3
		isParent, isChild := i == j && j == k, i == j || j == k || i == k
		if isParent && slack(i, j, k) != 0 || !isParent && isChild && slack(i, j, k) <= 0 {
			t.Errorf("a%d b%d c%d has the slack %d/%d", i, j, k, slack(i, j, k), unit)
		}
	}
	if slack(0, 2, 1)+slack(1, 0, 0)+slack(2, 1, 2) >= 0 {
		t.Error("the better plan is no cheaper")
	}
}

func TestTheTrapSearch(t *testing.T) {
	d := newDesk(t)
	for line, want := range map[string]string{
		"--cost spline --dim 1 --tries 1000 --picture trap.svg":  "The trap costs",
		"--term chain:(a[0]-2*b[0]+c[0])^2 --dim 1 --tries 1000": "floating-point values as exact",
		"--cost spline --dim 1 --tries 300 --rule pair":          "0 stalled above the optimum",
		"--cost sqeuclidean --marginals 2 --tries 300":           "0 stalled above the optimum",
	} {
		if stdout, stderr, exit := d.run("trap " + line); exit != 0 || !strings.Contains(stdout, want) {
			t.Errorf("%s: no %q in\n%s%s", line, want, stdout, stderr)
		}
	}
	if !strings.Contains(d.read("trap.svg"), "<svg") {
		t.Error("there is no picture")
	}
	searched, _, _ := d.run("trap --cost coulomb --softening 0.5 --size 4 --symmetric --tries 2")
	if want := "Rule single, coulomb cost, ε = 0.5, in the symmetric form.\n2 tries"; !strings.HasPrefix(searched, want) {
		t.Errorf("no %q in\n%s", want, searched)
	}
	d.wantBadInput("trap --family barycenter-trap --cost spline", "--cost belongs to a search")
	d.wantBadInput("trap --tries=-3", "at least 1")
	d.wantBadInput("trap --rule uniform", "cannot be listed")
	d.wantBadInput("trap --symmetric --cost spline", "symmetric cost")
	d.wantBadInput("trap --size 30 --marginals 6", "at most")
}
