package evidence

import "slices"

// The measures of a tree on the page, in points.
const (
	treeWidth      = 760 // a little over the line: the estimates are generous
	premiseGap     = 14
	referenceWidth = 26 // of "D₁₂"
	treeLevels     = 12
	shortCondition = 28 // columns
)

// A layout says where a derivation is split into trees that each fit the page.
type layout struct {
	size     map[*Node]extent // of the part of a node's tree that is drawn with it
	detached map[*Node]bool   // drawn as a tree of its own, and named in its parent
	crowded  map[*Node]bool   // has too many premises even to name each
}

type extent struct {
	width  float64
	levels int
}

// split works from the leaves, detaching a node's widest premises until it fits.
func (l *latexWriter) split(roots []*Node) layout {
	plan := layout{map[*Node]extent{}, map[*Node]bool{}, map[*Node]bool{}}
	var nodes []*Node
	for n := range preorder(roots) {
		nodes = append(nodes, n)
	}
	for _, n := range slices.Backward(nodes) {
		conclusion, label := l.measure(n)
		premises := slices.Clone(n.Premises)
		slices.SortStableFunc(premises, func(a, b *Node) int { return int(plan.size[b].width - plan.size[a].width) })
		above, levels := 0.0, 0
		for _, p := range premises {
			above += plan.size[p].width + premiseGap
		}
		for _, p := range premises {
			if size := plan.size[p]; above+label > treeWidth || size.levels >= treeLevels {
				plan.detached[p] = true
				above += referenceWidth - size.width
			} else {
				levels = max(levels, size.levels)
			}
		}
		if above+label > treeWidth && len(premises) > 2 {
			plan.crowded[n], above = true, 3*referenceWidth
		}
		plan.size[n] = extent{max(above, conclusion) + label, levels + 1}
	}
	return plan
}

// measure estimates the widths of a node's conclusion and of its label.
func (l *latexWriter) measure(n *Node) (conclusion, label float64) {
	for _, p := range n.conclusion() {
		if isLong(p, true) {
			conclusion += abbreviationWidth
		} else {
			conclusion += l.part(p).width
		}
	}
	condition := l.code(n.Condition).width
	if width(n.Condition) > shortCondition {
		condition = abbreviationWidth
	}
	const smaller = 0.8
	return conclusion, smaller * (l.prose("["+n.name()+"] "+n.Status.remark()).width + condition)
}

// derivation writes each root, then the trees that were split from it, numbered
// in the order that they are first named.
func (l *latexWriter) derivation(d *Derivation) {
	plan := l.split(d.Roots)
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
		conclusion := l.formula(n.conclusion(), true)
		l.printf("  \\infer{%d}[{\\scriptsize %s}]{\\mbox{%s}}\n", premises, l.label(n), conclusion)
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
func (l *latexWriter) label(n *Node) string {
	var label tex
	if n.Rule != "" {
		label = l.prose("[" + n.name() + "] ")
	}
	if width(n.Condition) > shortCondition {
		label = label.plus(l.abbreviation(Notation(n.Condition)))
	} else if n.Condition != "" {
		label = label.plus(l.code(n.Condition))
	}
	if remark := n.Status.remark(); remark != "" {
		return label.source + ` \textbf{` + remark + `}`
	}
	return label.source
}
