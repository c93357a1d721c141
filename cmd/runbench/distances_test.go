package main

import (
	"encoding/csv"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"codeberg.org/sbinet/npyio/npy"
)

// distances wants this exit status, and a matrix with these names and entries. It returns standard error.
func (d desk) distances(exit int, names string, want [][]float64, line string, more ...string) string {
	d.Helper()
	stdout, stderr, got := d.run("distances "+line, more...)
	rows, err := csv.NewReader(strings.NewReader(stdout)).ReadAll()
	if got != exit || err != nil || len(rows) != len(want)+1 || strings.Join(rows[0], " ") != " "+names {
		d.Fatalf("%s: exit status %d, %v\n%s%s", line, got, err, stdout, stderr)
	}
	for i, row := range rows[1:] {
		isWanted := func(field string, want float64) bool {
			value, err := strconv.ParseFloat(field, 64)
			return err == nil && (isNear(value, want) || math.IsNaN(value) && math.IsNaN(want))
		}
		if row[0] != rows[0][1+i] || !slices.EqualFunc(row[1:], want[i], isWanted) {
			d.Errorf("%s: got the row %q, want %v", line, row, want[i])
		}
	}
	return stderr
}

// On a line, the optimum of a convex cost matches the sorted points.
func TestDistancesOnALine(t *testing.T) {
	const files, size = 6, 25
	d, random := newDesk(t), rand.New(rand.NewPCG(1, 2))
	var names []string
	sorted, want := make([][]float64, files), make([][]float64, files)
	for k := range files {
		var rows [][]float64
		for range size {
			rows = append(rows, []float64{random.NormFloat64()})
		}
		names = append(names, fmt.Sprintf("%d.csv", k))
		d.writeRows(names[k], rows...)
		sorted[k] = slices.Sorted(slices.Values(slices.Concat(rows...)))
	}
	for i := range files {
		want[i] = make([]float64, files)
		for j := range files {
			for n := range size {
				want[i][j] += math.Pow(math.Abs(sorted[i][n]-sorted[j][n]), 3) / size
			}
		}
	}
	all := strings.Join(names, " ")
	for _, flags := range []string{"", "--threads 1", "--solver netsimplex"} {
		stderr := d.distances(0, all, want, "points --cost euclidean --power 3 "+flags+" "+all)
		if !strings.Contains(stderr, "21 of 21 pairs") {
			t.Errorf("no progress in %q", stderr)
		}
	}

	stdout, stderr, exit := d.run("distances points --cost cityblock --power 3 --out d.npy --picture d.svg " + all)
	var values []float64
	err := npy.Read(strings.NewReader(d.read("d.npy")), &values)
	if exit != 0 || stdout != "" || err != nil || !slices.EqualFunc(values, slices.Concat(want...), isNear) {
		t.Errorf("exit status %d, %v, %v\n%s%s", exit, err, values, stdout, stderr)
	}
	if !strings.Contains(d.read("d.svg"), ">5.csv<") {
		t.Error("the heat map lacks the names")
	}
}

func TestDistancesOfCostsThatAreNoDistance(t *testing.T) {
	d, nan := newDesk(t), math.NaN()
	d.write("a.csv", "1,0,0\n0,0,0\n")
	d.write("b.csv", "0,0,1\n0,0,0\n")
	d.distances(0, "a.csv b.csv", [][]float64{{1, 5}, {-1, 3}}, "images a.csv b.csv --term", "0,1: 1 + 2*b[0] - a[0]")
	d.distances(0, "a.csv b.csv", [][]float64{{10, 1 / math.Sqrt(4.01)}, {1 / math.Sqrt(4.01), 10}},
		"images a.csv b.csv --cost coulomb")
	stderr := d.distances(1, "a.csv b.csv", [][]float64{{0, 2}, {nan, 0}},
		"images a.csv b.csv --picture d.png --term", "0,1: a[0] > b[0] ? inf : dist(a, b)")
	if !strings.Contains(stderr, "infeasible") || !strings.Contains(stderr, "b.csv to a.csv") || d.read("d.png") == "" {
		t.Errorf("the failed pair is not named in %q", stderr)
	}

	// A table has an entry for the empty pixels too.
	d.write("u.csv", "3.5\n0\n7.5\n0\n0\n0\n")
	d.distances(0, "a.csv b.csv", [][]float64{{3.5, 3.5}, {7.5, 7.5}}, "images a.csv b.csv --term", "0: @u.csv")
}

func TestDistancesReadFilesAsSolveDoes(t *testing.T) {
	d, nan := newDesk(t), math.NaN()
	d.write("trips.csv", "day,lon,lat\nmon,0,60\ntue,180,60\nmon,0,60\n")
	third := 6371 * math.Pi / 3
	d.distances(0, "mon tue", [][]float64{{0, third}, {third, 0}}, "points trips.csv --group-by day --cost haversine")

	d.write("h.csv", "x,p,q\n0,1,0\n3,0,1\n")
	d.distances(0, "p q", [][]float64{{0, 9}, {9, 0}}, "points h.csv --mass p,q")

	d.write("a.csv", "x,y\n1,5\n")
	d.write("flat.csv", "7.5\n")
	d.write("b.csv", "y,x\n5,3\n")
	stderr := d.distances(1, "a.csv flat.csv b.csv", [][]float64{{0, nan, 4}, {nan, nan, nan}, {4, nan, 0}},
		"points a.csv flat.csv b.csv --header yes,no,yes")
	if !strings.Contains(stderr, "1 coordinates") || !strings.Contains(stderr, "flat.csv to b.csv") {
		t.Errorf("the file is not explained in %q", stderr)
	}

	d.wantBadInput("distances points a.csv", "at least 2 files")
	d.wantBadInput("distances points a.csv b.csv gone.csv", "gone.csv")
	d.wantBadInput("distances points a.csv flat.csv", "flat.csv")
	d.wantBadInput("distances points a.csv b.csv --out b.csv", "--out b.csv would overwrite")
	d.wantBadInput("distances points a.csv b.csv --picture d.gif", ".png")
	d.wantBadInput("distances points a.csv b.csv --cost spline", "3 marginals")
	d.wantBadInput("distances points a.csv b.csv --power 2", "power")
	d.wantBadInput("solve points a.csv b.csv --power 1", "power")
	d.wantBadInput("distances points a.csv b.csv --marginals 3", "--marginals")
	d.wantBadInput("distances points a.csv b.csv --term 0:a[2]", "a[2]")
}

func TestAnUnprovenPairIsNoEntry(t *testing.T) {
	d, nan := newDesk(t), math.NaN()
	d.write("a.csv", "x\n3\n1\n2\n0\n")
	d.write("b.csv", "x\n4\n6\n5\n7\n")
	stderr := d.distances(1, "a.csv b.csv", [][]float64{{0, nan}, {nan, 0}},
		"points a.csv b.csv --solver gencol-paper --max-solves 1")
	if !strings.Contains(stderr, "limit (solves)") {
		t.Errorf("got %q", stderr)
	}
}

func TestTheChildOfPythonIsNotInTheHelp(t *testing.T) {
	stdout, _, _ := newDesk(t).run("--help")
	if strings.Contains(stdout, "python-child") || !strings.Contains(stdout, "distances points") {
		t.Errorf("got %s", stdout)
	}
}

func TestTheExamplesOfDistancesInTheManual(t *testing.T) { newDesk(t).followManual("distances.md") }
