package cost

import (
	"math/rand/v2"

	"example.org/gencolbench/internal/kernel"
)

// Hashed is a pseudo-random cost, uniform on [0, 1), for any number of
// marginals. Each point has a random key, and a configuration costs the hash of
// the sum of its keys, so nothing of size Π ℓₖ is stored.
type Hashed struct {
	keys [][]uint32
}

// NewHashed returns the cost that the seed names.
func NewHashed(seed uint64, sizes []int) *Hashed {
	const stream = 0x636f7374 // keeps the keys apart from other draws with this seed
	random := rand.New(rand.NewPCG(seed, stream))
	h := &Hashed{keys: make([][]uint32, len(sizes))}
	for k, size := range sizes {
		h.keys[k] = make([]uint32, size)
		for i := range size {
			h.keys[k][i] = random.Uint32()
		}
	}
	return h
}

// At implements [ot.Cost].
func (h *Hashed) At(config []int) float64 { return kernel.Hash(h.key(config)) }

func (h *Hashed) key(config []int) uint32 {
	var key uint32
	for k, i := range config {
		key += h.keys[k][i]
	}
	return key
}
