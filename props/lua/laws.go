package lua

import (
	"context"
	"fmt"
	"strconv"
	"strings"

	"denote/props/quick"
	"denote/syntax/lua"
)

// law claims that a rewrite of a program's tree does not change what the engine
// makes of it. Lines and names change, so error messages may.
func law(v lua.Version, rewrite func(*lua.Chunk) (changes int)) quick.Property[program] {
	plain := newDriver(v, false)
	return property(v, func(ctx context.Context, p program, tree *lua.Chunk, tally *quick.Tally) error {
		changes := rewrite(tree)
		if changes == 0 {
			return nil
		}
		tally.Add("rewrite", int64(changes))
		before, err := plain.transcript(ctx, p.source, mostPatience*engineSteps)
		if err != nil {
			return p.blame(err)
		}
		rewritten := lua.Format(tree)
		after, err := plain.transcript(ctx, rewritten, mostPatience*engineSteps)
		if err == nil {
			err = differ("before", before, "after", after)
		}
		if err != nil {
			return fmt.Errorf("rewritten as\n\n%s\n%w", rewritten, err)
		}
		return nil
	})
}

// rewriteStatements replaces each statement for which rule returns source text, innermost first.
func rewriteStatements(tree *lua.Chunk, rule func(lua.Stmt) string) (changes int) {
	all := nodes(tree.Main)
	for i := len(all) - 1; i >= 0; i-- {
		for _, block := range partsOf(all[i]).blocks {
			for j, s := range block.Stmts {
				if text := rule(s); text != "" {
					block.Stmts[j] = verbatim(text)
					changes++
				}
			}
		}
	}
	return changes
}

// verbatim is a statement that prints as text. Text cannot be parsed where it
// is made, since its gotos need the labels around it.
func verbatim(text string) lua.Stmt {
	return &lua.CallStmt{Call: &lua.Name{Name: text}}
}

func doBlock(v lua.Version, body lua.Block) string { return v.Format(&lua.Do{Body: body}) }

// while c do S end = if c then S; while c do S end end, inside a loop of one turn for S to break from
func unfoldWhile(tree *lua.Chunk) int {
	return rewriteStatements(tree, func(s lua.Stmt) string {
		loop, ok := s.(*lua.While)
		if !ok {
			return ""
		}
		return fmt.Sprintf("repeat if %s then\n%s\n%s\nend until true", tree.Version.Format(loop.Cond), doBlock(tree.Version, loop.Body), tree.Version.Format(loop))
	})
}

// forAsWhile rewrites both kinds of for as the manual explains them.
func forAsWhile(tree *lua.Chunk) int {
	return rewriteStatements(tree, func(s lua.Stmt) string {
		switch loop := s.(type) {
		case *lua.NumericFor:
			step := loop.Step
			if step == nil {
				step = &lua.Number{Value: 1}
			}
			return fmt.Sprintf(numericWhile, expressionList(loop.Init, loop.Limit, step), loop.Var.Name, doBlock(tree.Version, loop.Body))
		case *lua.GenericFor:
			names := make([]string, len(loop.Names))
			for i, local := range loop.Names {
				names[i] = local.Name
			}
			return fmt.Sprintf(genericWhile, expressionList(loop.Values...), strings.Join(names, ", "), names[0], doBlock(tree.Version, loop.Body))
		}
		return ""
	})
}

const numericWhile = `do
local _at, _limit, _step = %s
_at, _limit, _step = tonumber(_at), tonumber(_limit), tonumber(_step)
if not (_at and _limit and _step) then error("not a number") end
while _step > 0 and _at <= _limit or not (_step > 0) and _at >= _limit do
local %s = _at
%s
_at = _at + _step
end
end`

const genericWhile = `do
local _next, _state, _control = %s
while true do
local %s = _next(_state, _control)
_control = %s
if _control == nil then break end
%s
end
end`

func expressionList(es ...lua.Expr) string {
	return strings.TrimPrefix(lua.Format(&lua.Return{Values: es}), "return ")
}

// renameLocals gives every declaration a name of its own.
func renameLocals(tree *lua.Chunk) (changes int) {
	all := nodes(tree.Main)
	for _, n := range all {
		for _, local := range partsOf(n).locals {
			if local.Name != "self" && local.Name != "_ENV" {
				changes++
				local.Name = "_" + strconv.Itoa(changes)
			}
		}
	}
	for _, n := range all {
		if name, ok := n.(*lua.Name); ok && name.Local != nil {
			name.Name = name.Local.Name
		}
	}
	return changes
}
