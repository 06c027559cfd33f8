package evidence

import (
	"strings"

	"denote/syntax/source"
)

const (
	maxIndent = 12 // the most levels that are drawn as indentation
	// marginShift is how many levels the margin moves when they run out. It is
	// less than maxIndent, so that a run at about that depth does not move it to and fro.
	marginShift = 7
)

// A row is a node's place in the outline of a tree, where each conclusion
// stands above its indented premises.
type row struct {
	*Node
	depth  int  // in the tree
	level  int  // of indentation
	margin int  // how many of those levels are not drawn
	last   bool // whether it is its parent's last premise
	tail   bool // whether it stands at its parent's level
}

// outline lays out a forest in preorder. A tree that is too deep to indent
// keeps the next turn of a loop, and the rest of a sequence, at one level.
func outline(roots []*Node) []row {
	var rows []row
	for _, root := range roots {
		start, deep := len(rows), false
		for n, depth := range preorder([]*Node{root}) {
			rows = append(rows, row{Node: n, depth: depth})
			deep = deep || depth >= maxIndent
		}
		path := []row{rows[start]}
		for i := start + 1; i < len(rows); i++ {
			r := &rows[i]
			parent := path[r.depth-1]
			r.last = r.Node == parent.Premises[len(parent.Premises)-1]
			r.tail = deep && r.last && continues(parent.Node, r.Node)
			r.level = parent.level
			if !r.tail {
				r.level++
			}
			if r.margin = rows[i-1].margin; r.level > r.margin+maxIndent {
				r.margin += marginShift
			}
			for r.margin > 0 && r.level <= r.margin {
				r.margin -= marginShift
			}
			path = append(path[:r.depth], *r)
		}
	}
	return rows
}

// continues reports whether a last premise is the next turn of its parent's loop,
// or the rest of its sequence. An operand or a nested statement is neither.
func continues(parent, last *Node) bool {
	isSequence := strings.HasPrefix(parent.Rule, "comp")
	return len(parent.Premises) > 1 && (last.Span == parent.Span && last.Span != source.Span{} || isSequence && last.Rule == parent.Rule)
}
