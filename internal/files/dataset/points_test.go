package dataset_test

import (
	"testing"

	"example.org/gencolbench/internal/base/key"
)

// Each holds the points (1.5, 2) and (5, 7), with the masses 1 and 3.
var savedPoints = map[string]string{
	"savetxt, commas in the header": "# x,y,mass\n1.5 2 1\n5 7 3\n",
	"savetxt, commas in the data":   "# x y mass\n1.5,2,1\n5,7,3\n",
	"savetxt, units":                "# x [m] y [m] mass [kg]\n1.5 2 1\n5 7 3\n",
	"savetxt, an introduction":      "# columns: x y mass\n1.5 2 1\n5 7 3\n",
	"savetxt, a list":               "# ['x', 'y', 'mass']\n1.5 2 1\n5 7 3\n",
	"savetxt, a second comment":     "# x y mass\n# made by me\n1.5 2 1\n5 7 3\n",
	"savetxt, no comment mark":      "x,y,mass\n1.5 2 1\n5 7 3\n",
	"R, a subset of rows":           "x y mass\n12 1.5 2 1\n7 5 7 3\n",
	"R, tabs":                       "east\tnorth\tmass\n12\t1.5\t2\t1\n7\t5\t7\t3\n",
	"R, " +
		"an escaped quote": `"x" "y" "mass" "s"` + "\n" + `"4" 1.5 2 1 "a \"b\" c"` + "\n" + `"9" 5 7 3 NA` + "\n",
	"pandas, two levels of index": ",,x,y,mass\na,0,1.5,2,1\nb,0,5,7,3\n",
	"pandas, saved three times":   ",Unnamed: 0.1,Unnamed: 0,x,y,mass\n0,0,0,1.5,2,1\n1,1,1,5,7,3\n",
	"dates and times": "x,day,y,at,mass\n1.5,31.1.2020,2,2020-01-31 " +
		"10:00:00+00:00,1\n5,1/2/20,7,12:30,3\n",
	"dates for an index":             ",x,y,mass\n2020-01-31,1.5,2,1\n2020-02-01,5,7,3\n",
	"the first remark is empty":      "x,y,mass,note\n1.5,2,1,\n5,7,3,ok\n",
	"the first label is empty":       "note,x,y,mass\n,1.5,2,1\nok,5,7,3\n",
	"all remarks are empty":          "x,note,y,mass,more\n1.5,NA,2,1,\n5,NA,7,3,\n",
	"codes":                          "x,y,room,mass\n1.5,2,10A,1\n5,7,3B,3\n",
	"line breaks":                    "x,y,mass,note\n1.5,2,1,\"a\n\n# b\n9,9,9\"\n5,7,3,\"\"\"c\"\"\"\n",
	"inches":                         "pipe,x,y,mass\nA 5 \",1.5,2,1\nB 6\",5,7,3\n",
	"every label starts with a hash": "colour,x,y,mass\n#ff0000,1.5,2,1\n#00ff00,5,7,3\n",
	"a hash in a label":              "name,x,y,mass\nNo # 1,1.5,2,1\n12 #4,5,7,3 # the last\n",
	"a hash in the last column":      "x\ty\tmass\ttag\n1.5\t2\t1\t#a\n5\t7\t3\t#b\n",
	"a row that is commented out":    "name,x,y,mass\nA,1.5,2,1\n# B,9,9,9\n#C,9,9,9\nD,5,7,3\n",
	"percentages":                    "x,y,weight,growth\n1.5,2,1,3%\n5,7,3,4 %\n",
}

func TestPointsAsProgramsSaveThem(t *testing.T) {
	for name, content := range savedPoints {
		set, err := readPoints(t, key.Instance{}, content)
		if err != nil {
			t.Errorf("%s: %v", name, err)
			continue
		}
		wantEqual(t, name, set.Marginals[0].Points.Coords, 1.5, 2, 5, 7)
		wantEqual(t, name, set.Marginals[0].Masses, 1, 3)
	}
}

func TestChosenColumns(t *testing.T) {
	const content = "key,y,height,x,people\n17,2,NA,1.5,1\n4,7,3,5,3\n"
	for _, spec := range []key.Instance{
		{Columns: "x,y", Mass: "people"},
		{Columns: "4,2", Mass: "5"},
		{Columns: "X,2", Weighted: true},
	} {
		set, err := readPoints(t, spec, content)
		if err != nil {
			t.Fatal(err)
		}
		m := set.Marginals[0]
		wantEqual(t, spec.Columns, m.Points.Coords, 1.5, 2, 5, 7)
		wantEqual(t, spec.Columns, m.Masses, 1, 3)
		wantEqual(t, spec.Columns, append(set.Axes, m.MassName), "x", "y", "people")
	}
	for part, spec := range map[string]key.Instance{
		`no column "z"; the columns are key, y`: {Columns: "x,z"},
		"no column 6":                           {Mass: "6"},
		"column x twice":                        {Columns: "x,4"},
		"both a coordinate":                     {Columns: "x,y", Mass: "y"},
		"line 2 (row 1), column 3":              {Mass: "people"},
	} {
		_, err := readPoints(t, spec, content)
		wantError(t, err, part)
	}
}

func TestGroupsHaveTheirOwnLabelsAndTotals(t *testing.T) {
	const content = "year,town,x,mass\n2021,Ulm,1,3\n2020,Ulm,2,4\n2021,Bonn,5,1\n"
	set, err := readPoints(t, key.Instance{GroupBy: "year"}, content)
	if err != nil {
		t.Fatal(err)
	}
	first, second := set.Marginals[0], set.Marginals[1]
	wantEqual(t, "groups", []string{first.Group, second.Group}, "2021", "2020")
	wantEqual(t, "labels", first.Labels, "Ulm", "Bonn")
	wantEqual(t, "points", append(first.Points.Coords, second.Points.Coords...), 1, 5, 2)
	for rows, part := range map[string]string{
		"2019,Ulm,1,7\n":  "4 in 0, group 2021 but 7 in 0, group 2019",
		",Ulm,1,4\n":      "line 5 (row 4)",
		"Total,all,8,4\n": "row of sums",
	} {
		_, err = readPoints(t, key.Instance{GroupBy: "year"}, content+rows)
		wantError(t, err, part)
	}
}

func TestCoordinatesAreMatchedByName(t *testing.T) {
	for _, contents := range [][]string{
		{"x,y\n1.5,2\n", "Y,X\n2,1.5\n"},
		{"lat,lon\n1.5,2\n", "longitude (°),latitude (°)\n2,1.5\n"},
		{"x,y\nm,m\n1.5,2\n", "# y x\n2 1.5\n"},
		{"1.5,2\n", "age,size\n1.5,2\n", "size,age\n2,1.5\n"},
		{"x,y\n1.5,2\n", "V1,V2\n1.5,2\n"},
		{"p,q\n1.5,2\n", "age,size\n1.5,2\n", "size,age\n2,1.5\n"},
	} {
		set, err := readPoints(t, key.Instance{}, contents...)
		if err != nil {
			t.Fatal(err)
		}
		for _, m := range set.Marginals {
			wantEqual(t, contents[1], m.Points.Coords, 1.5, 2)
		}
	}
	for _, other := range []string{"x,z\n1.5,2\n", "lat,lon\n1.5,2\n", "u,x\n1.5,2\n"} {
		_, err := readPoints(t, key.Instance{}, "x,y\n1.5,2\n", other)
		wantError(t, err, "cannot be matched by name")
		if _, err := readPoints(t, key.Instance{Columns: "1,2"}, "x,y\n1.5,2\n", other); err != nil {
			t.Error(err)
		}
	}
}

func TestASecondReadingOfPointsGetsANote(t *testing.T) {
	for content, part := range map[string]string{
		"x,y,w\n1.5,2,4\n":                      "the coordinates are x, y, w",
		"OBJECTID,x,y\n71,1.5,2\n":              "the coordinates are OBJECTID, x, y",
		"height,weight\n1.5,2\n":                "weight is taken as the mass",
		"1.5,2,0.25\n5,7,0.75\n":                "--weighted or --mass 3",
		"1.5,2\n# 9,9\n5,7\n":                   `line 2, "# 9,9", is skipped as a comment`,
		"name,x\nA,1.5\n#B,2\nC,3\n":            "give --index yes",
		"# x and y, then the mass\n1.5 2 4\n":   "line 1 mentions masses",
		"width height\n3 1 2\n9 5 7\n4 3 3\n":   "as R writes them (--index yes)",
		"x,y,note\n1.5,2,\"a\n5,7,b\"\n3,3,c\n": "line 2 runs on",
	} {
		set, err := readPoints(t, key.Instance{}, content)
		if err != nil {
			t.Fatal(err)
		}
		wantNote(t, set, part)
	}
	set, err := readPoints(t, key.Instance{Index: "yes"}, "name,x\nA,1.5\n#B,2\n")
	if err != nil {
		t.Fatal(err)
	}
	wantEqual(t, "labels", set.Marginals[0].Labels, "A", "#B")
}

func TestASpoiltRowIsNeverSkipped(t *testing.T) {
	for content, part := range map[string]string{
		"name,x\nA,\nB,2\nC,3\n":            "line 2",
		"name,x\nA,about 1.5\nB,2\nC,3\n":   "line 2",
		"x,y\n1,two\n":                      "not a number",
		"name,x\n\"A,1\nB,2\n\"C,3\nD,4\n":  "line 2: a quote is not closed",
		"x,y,note\n1,2,a\n3,4,b,c\n5,6,d\n": "ragged",
	} {
		_, err := readPoints(t, key.Instance{}, content)
		wantError(t, err, part)
	}
}
