package evidence

import (
	"cmp"
	"slices"
)

// The measures of a tree on the page, in points.
const (
	lineWidth      = 740
	treeWidth      = lineWidth * 13 / 10 // since it may be shrunk a little
	premiseGap     = 14
	labelGap       = 5
	referenceWidth = 26 // of "D₁₂"
	treeLevels     = 22
	shortCondition = 28 // columns
)

// A layout says where a derivation is split into trees that each fit the page.
type layout struct {
	brevity
	size     map[*Node]extent // of the part of a node's tree that is drawn with it
	detached map[*Node]bool   // drawn as a tree of its own, and named in its parent
	crowded  map[*Node]bool   // has too many premises even to name each
	widest   float64          // of the trees
}

// An extent is the box of a tree, and how far its conclusion is from each side.
type extent struct {
	width, left, right float64
	levels             int
}

var reference = extent{width: referenceWidth}

// infer returns the extent of an inference as ebproof sets it: the bar spans the
// premises' conclusions, the conclusion is centred under it, and the label follows it.
func infer(premises []extent, conclusion, label float64) extent {
	var above extent
	for i, p := range premises {
		if i == 0 {
			above.left = p.left
		} else {
			above.width += premiseGap
		}
		above.width, above.right, above.levels = above.width+p.width, p.right, max(above.levels, p.levels)
	}
	bar := above.width - above.left - above.right
	middle, half := above.left+bar/2, max(bar, conclusion)/2
	from, to := min(0, middle-half), max(above.width, middle+half+labelGap+label)
	return extent{to - from, middle - conclusion/2 - from, to - middle - conclusion/2, above.levels + 1}
}

// plan abbreviates no more than it must, and splits only what does not fit even then.
func (l *latexWriter) plan(roots []*Node) (plan layout) {
	var nodes []*Node
	for n := range preorder(roots) {
		nodes = append(nodes, n)
	}
	for i, short := range inTree {
		if plan = l.split(nodes, short); len(plan.detached) == 0 && (i > 0 || plan.widest <= lineWidth) {
			break
		}
	}
	return plan
}

// split works from the leaves, detaching a node's widest premises until it fits.
func (l *latexWriter) split(nodes []*Node, short brevity) layout {
	plan := layout{brevity: short, size: map[*Node]extent{}, detached: map[*Node]bool{}, crowded: map[*Node]bool{}}
	for _, n := range slices.Backward(nodes) {
		conclusion, label := l.measure(n, short)
		premises, widest := make([]extent, len(n.Premises)), make([]int, len(n.Premises))
		detach := func(i int) { plan.detached[n.Premises[i]], premises[i] = true, reference }
		for i, p := range n.Premises {
			if premises[i], widest[i] = plan.size[p], i; premises[i].levels >= treeLevels {
				detach(i)
			}
		}
		if len(premises)*(referenceWidth+premiseGap) > treeWidth-int(label) && len(premises) > 2 {
			for i := range premises {
				detach(i)
			}
			plan.crowded[n], premises, widest = true, []extent{reference, reference, reference}, nil
		}
		slices.SortStableFunc(widest, func(i, j int) int { return cmp.Compare(premises[j].width, premises[i].width) })
		for _, i := range widest {
			if infer(premises, conclusion, label).width > treeWidth {
				detach(i)
			}
		}
		plan.size[n] = infer(premises, conclusion, label)
		plan.widest = max(plan.widest, plan.size[n].width)
	}
	return plan
}

// measure estimates the widths of a node's conclusion and of its label.
func (l *latexWriter) measure(n *Node, short brevity) (conclusion, label float64) {
	for _, p := range n.conclusion() {
		if short.abbreviates(p) {
			conclusion += abbreviationWidth
		} else {
			conclusion += l.part(p).width
		}
	}
	condition := l.code(n.Condition).width
	if width(n.Condition) > min(shortCondition, short.other) {
		condition = abbreviationWidth
	}
	const smaller = 0.8
	return conclusion, smaller * (l.prose("["+n.name()+"] "+n.Status.remark()).width + condition)
}

// derivation writes each root, then the trees that were split from it, numbered
// in the order that they are first named.
func (l *latexWriter) derivation(d *Derivation) {
	plan := l.plan(d.Roots)
	trees := slices.Clone(d.Roots)
	var draw func(n *Node) // recurs no deeper than treeLevels
	draw = func(n *Node) {
		premises := len(n.Premises)
		if plan.crowded[n] {
			l.printf("  \\hypo{\\mathcal{D}_{%d} \\quad\\cdots\\quad \\mathcal{D}_{%d}}\n", len(trees)+1, len(trees)+premises)
			trees, premises = append(trees, n.Premises...), 1
		} else {
			for _, p := range n.Premises {
				if plan.detached[p] {
					trees = append(trees, p)
					l.printf("  \\hypo{\\mathcal{D}_{%d}}\n", len(trees))
				} else {
					draw(p)
				}
			}
		}
		if n.Omitted > 0 {
			l.printf("  \\hypo{\\vdots}\n")
			premises++
		}
		conclusion := l.formula(n.conclusion(), plan.brevity)
		l.printf("  \\infer{%d}[{\\scriptsize %s}]{\\mbox{%s}}\n", premises, l.label(n, plan.brevity), conclusion)
	}
	for i := 0; i < len(trees); i++ { //nolint:intrange // drawing a tree may add to them
		l.printf("\\fit{")
		if len(plan.detached) > 0 || len(d.Roots) > 1 {
			l.printf("$\\mathcal{D}_{%d}$:\\quad", i+1)
		}
		l.printf("\\begin{prooftree}\n")
		draw(trees[i])
		l.printf("\\end{prooftree}}\n")
		l.glossary()
	}
}

// label returns what stands beside a node's line: its rule and side condition.
func (l *latexWriter) label(n *Node, short brevity) string {
	var label tex
	if n.Rule != "" {
		label = l.prose("[" + n.name() + "] ")
	}
	if width(n.Condition) > min(shortCondition, short.other) {
		label = label.plus(l.abbreviation(Notation(n.Condition)))
	} else if n.Condition != "" {
		label = label.plus(l.code(n.Condition))
	}
	if remark := n.Status.remark(); remark != "" {
		return label.source + ` \textbf{` + remark + `}`
	}
	return label.source
}
