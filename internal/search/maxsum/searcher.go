package maxsum

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.org/gencolbench/internal/search/kernel"
)

// A searcher is one thread's depth-first search.
type searcher struct {
	*branching
	config []int
	// added[depth] is a stack of lists. The top one has what each point at that depth adds
	// to the slack: minus its potential, plus the terms whose other entries are chosen.
	added [][][]float64
	// relaxed[depth] is that list with the messages of the deeper entries.
	relaxed        [][]float64
	cheapest       []float64 // the least of each top list
	shallower      []float64 // the sum of those before each
	candidates     [][]child // by depth
	shared, buffer []float64

	level      float64 // only slacks below it are of interest
	best       []int   // has that slack, or is nil
	unsearched float64 // is at most the slacks in the parts that were given up

	spent, allowance, nextPoll int
}

// A child is a point for the next entry, with a lower bound on the slacks that it leads to.
type child struct {
	point int
	bound float64
}

func (b *branching) searcher(worker int) *searcher {
	if b.searchers[worker] != nil {
		return b.searchers[worker]
	}
	marginals, largest := len(b.sizes), slices.Max(b.sizes)
	s := &searcher{
		branching:  b,
		config:     newConfig(marginals),
		cheapest:   make([]float64, marginals),
		shallower:  make([]float64, marginals),
		candidates: make([][]child, marginals),
		shared:     make([]float64, largest),
		buffer:     make([]float64, largest),
	}
	for depth, k := range b.order {
		list := floats.ScaleTo(make([]float64, b.sizes[k]), -1, b.u[k])
		for _, t := range b.ending[depth] {
			if t.second == none {
				floats.Add(list, s.line(&t, 0))
			}
		}
		s.added = append(s.added, [][]float64{list})
		s.relaxed = append(s.relaxed, make([]float64, len(list)))
	}
	b.searchers[worker] = s
	return s
}

func (s *searcher) begin(level float64, allowance int) {
	s.level, s.best, s.unsearched = level, nil, math.Inf(1)
	s.spent, s.allowance, s.nextPoll = 0, allowance, 0
}

// search looks through a subtree for slacks below level.
func (s *searcher) search(t *subtree, level float64, allowance int) {
	s.begin(level, allowance)
	s.descend(0, t.point, 0)
	t.bound = max(t.bound, s.unsearched)
	t.best, t.slack, t.spent = s.best, s.level, s.spent
}

func (s *searcher) exhausted() bool { return s.spent >= s.allowance || s.cancelled() }

// cancelled asks the context now and then.
func (s *searcher) cancelled() bool {
	if s.spent < s.nextPoll {
		return false
	}
	if s.ctx.Err() != nil {
		return true
	}
	s.nextPoll = s.spent + chunkWork
	return false
}

func (s *searcher) top(depth int) []float64 { return s.added[depth][len(s.added[depth])-1] }

// line returns a term along its last marginal, from a point on.
func (s *searcher) line(t *placedTerm, first int) []float64 {
	length := s.sizes[s.order[t.last]] - first
	s.spent += t.effort()*length + lineOverhead
	return t.Function.Line(s.config, t.Scope, t.axis, first, s.buffer[:length])
}

// from returns the first point that is allowed after an entry with the given point.
func (s *searcher) from(point int) int {
	if s.multisets {
		return point
	}
	return 0
}

// descend chooses a point at a depth, after entries that have the given slack, and searches all completions.
func (s *searcher) descend(depth, point int, slack float64) {
	s.config[s.order[depth]] = point
	slack += s.top(depth)[point]
	if depth == len(s.order)-1 {
		s.record(slack)
		return
	}
	for n := range s.closing[depth] {
		s.push(&s.closing[depth][n], s.from(point))
	}
	for _, next := range s.children(depth+1, slack) {
		if next.bound >= s.level {
			break
		}
		if s.exhausted() {
			s.unsearched = min(s.unsearched, next.bound)
			break
		}
		s.descend(depth+1, next.point, slack)
	}
	for n := range s.closing[depth] {
		last := s.closing[depth][n].last
		s.added[last] = s.added[last][:len(s.added[last])-1]
	}
}

func (s *searcher) record(slack float64) {
	if slack >= s.level {
		return
	}
	if s.best == nil && s.found != nil {
		s.allowance = min(s.allowance, s.spent+shortBudget/wave)
	}
	s.level, s.best = slack, slices.Clone(s.config)
}

// push adds a term, of which only the last entry is still free, to that entry's list.
func (s *searcher) push(t *placedTerm, first int) {
	below, stack := s.top(t.last), s.added[t.last]
	stack = slices.Grow(stack, 1)[:len(stack)+1] // keeps the list of an earlier push
	if stack[len(stack)-1] == nil {
		stack[len(stack)-1] = make([]float64, len(below))
	}
	s.added[t.last] = stack
	floats.AddTo(s.top(t.last)[first:], below[first:], s.line(t, first))
}

// children returns the points at a depth that may lead below the level, the most promising first.
func (s *searcher) children(depth int, slack float64) []child {
	first := 0
	if depth > 0 {
		first = s.from(s.config[s.order[depth-1]])
	}
	children := s.candidates[depth][:0]
	if !s.filter(depth, first, slack) {
		return children
	}
	for deeper := len(s.order) - 1; deeper > depth; deeper-- {
		slack += s.relax(depth, deeper, first)
	}
	for i := first; i < len(s.relaxed[depth]); i++ {
		// The sum is NaN only if a part is +Inf, which rules the point out.
		if bound := slack + s.relaxed[depth][i]; bound < s.level {
			children = append(children, child{i, bound})
		}
	}
	slices.SortFunc(children, func(a, b child) int { return cmp.Or(cmp.Compare(a.bound, b.bound), a.point-b.point) })
	s.candidates[depth] = children
	return children
}

// filter fills the relaxed lists from a depth on, and reports whether anything can be below
// the level. A point gets +Inf if it is too dear even with the cheapest of everything else.
func (s *searcher) filter(depth, first int, slack float64) bool {
	lists := 0.0
	for free := depth; free < len(s.order); free++ {
		list := s.top(free)[first:]
		s.cheapest[free], s.shallower[free] = floats.Min(list), lists
		lists += s.cheapest[free]
		for n := range s.ending[free] {
			if t := &s.ending[free][n]; t.second >= depth {
				slack += t.Floor
			}
		}
		s.spent += 4*(len(list)+len(s.ending[free])) + lineOverhead
	}
	if !(slack+lists < s.level) {
		return false
	}
	// A list's own least is left out, not subtracted: if it is huge, it would round the others away.
	for free := len(s.order) - 1; free >= depth; free-- {
		others, relaxed := slack+s.shallower[free], s.relaxed[free][first:]
		slack += s.cheapest[free]
		for i, added := range s.top(free)[first:] {
			relaxed[i] = added
			if others+added >= s.level {
				relaxed[i] = math.Inf(1)
			}
		}
	}
	return true
}

// relax eliminates the entry at a deeper depth approximately: each of its terms with one
// other free entry takes an equal share of its list, and chooses its point for itself.
// These are mini-buckets (Dechter and Rish, J. ACM 50, 2003). Terms with more free
// entries count with their floors. It returns the part of the bound that is in no list.
func (s *searcher) relax(depth, deeper, first int) (constant float64) {
	list, shares := s.relaxed[deeper], 0.0
	for n := range s.ending[deeper] {
		switch t := &s.ending[deeper][n]; {
		case t.third >= depth:
			constant += t.Floor
		case t.second >= depth:
			shares++
		}
	}
	least := floats.Min(list[first:])
	if shares == 0 {
		return constant + least
	}
	floats.ScaleTo(s.shared[first:len(list)], -1/shares, list[first:])
	for n := range s.ending[deeper] {
		switch t := &s.ending[deeper][n]; {
		case t.third >= depth || t.second < depth:
		case s.spent+s.messageWork(t, first) > s.allowance:
			constant += t.Floor + least/shares
		default:
			constant += s.sendMessage(t, first)
		}
	}
	return constant
}

func (s *searcher) messageWork(t *placedTerm, first int) int {
	return (len(s.relaxed[t.second]) - first) * (len(s.relaxed[t.last]) - first) * t.effort()
}

// sendMessage adds to each point of a term's last entry but one the least of the term and
// its share over the last entry. It returns 0, or −Inf if the context ends first.
func (s *searcher) sendMessage(t *placedTerm, first int) float64 {
	list, k := s.relaxed[t.second], s.order[t.second]
	for i := first; i < len(list); i++ {
		if math.IsInf(list[i], 1) {
			continue
		}
		if s.cancelled() {
			return math.Inf(-1)
		}
		s.config[k] = i
		from := s.from(i)
		least, _ := kernel.Fastest().Least(s.line(t, from), s.shared[from:], math.Inf(1))
		list[i] += least
	}
	return 0
}
