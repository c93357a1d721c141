package instances_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"testing"

	"example.org/gencolbench/instances"
)

// BenchmarkRead reads text files of a usual size, and of ten times as many numbers.
func BenchmarkRead(b *testing.B) {
	for _, c := range []struct {
		kind          string
		rows, columns int
	}{
		{"matrix", 1000, 1000}, {"matrix", 3163, 3163},
		{"images", 512, 512}, {"images", 1620, 1620},
		{"points", 100_000, 3}, {"points", 1_000_000, 3},
	} {
		b.Run(fmt.Sprintf("kind=%s/shape=%dx%d", c.kind, c.rows, c.columns), func(b *testing.B) {
			random := rand.New(rand.NewPCG(1, 2))
			var text []byte
			for range c.rows {
				for range c.columns {
					text = append(strconv.AppendFloat(text, random.Float64(), 'g', -1, 64), ',')
				}
				text[len(text)-1] = '\n'
			}
			spec := instances.Spec{Kind: c.kind, Marginals: 2, Files: []string{filepath.Join(b.TempDir(), "numbers.csv")}}
			if err := os.WriteFile(spec.Files[0], text, 0o600); err != nil {
				b.Fatal(err)
			}
			b.SetBytes(int64(len(text)))
			b.ReportAllocs()
			for b.Loop() {
				if _, err := instances.Build(spec); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
