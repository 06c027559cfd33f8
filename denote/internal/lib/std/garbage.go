package std

import "denote/values"

func (rt *state) collectgarbage(args []values.Value) ([]values.Value, error) {
	a, gc := rt.arguments(args), rt.gc
	options := [...]string{"stop", "restart", "collect", "count", "step", "setpause", "setstepmul"}
	option, n := a.Option(1, "collect", options[:]...), a.OptionalInt(2, 0)
	if a.Err != nil {
		return nil, a.Err
	}
	result := 0
	switch options[option] {
	case "stop":
		gc.Stopped = true
	case "restart":
		gc.Stopped = false
	case "collect":
		a.Err = gc.CollectOnRequest()
	case "count":
		bytes, err := rt.gc.Count()
		return append(args[:0], values.Number(float64(bytes)/1024)), err
	case "step":
		finished, err := gc.Step(n)
		return append(args[:0], values.Bool(finished)), err
	case "setpause":
		result, gc.Pause = gc.Pause, n
	case "setstepmul":
		result, gc.StepMultiplier = gc.StepMultiplier, n
	}
	return a.Returning(values.Int(result))
}

func (rt *state) gcinfo(args []values.Value) ([]values.Value, error) {
	bytes, err := rt.gc.Count()
	return append(args[:0], values.Number(float64(bytes>>10))), err
}

// A proxy is the data of a userdata from newproxy: the metatable that it was made with.
type proxy struct{ meta *values.Table }

func (rt *state) newproxy(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	var meta *values.Table
	if model := a.At(1); model.Truth() && model.Type() == values.TypeBoolean {
		meta = rt.Heap.NewTable(0, 0)
	} else if model.Truth() {
		meta = rt.Metatable(model)
		a.Check(meta != nil && model.Userdata() != nil && model.Userdata().Data == proxy{meta}, 1, "boolean or proxy expected")
	}
	if a.Err != nil {
		return nil, a.Err
	}
	u := &values.Userdata{Data: proxy{meta}, Meta: meta, Env: rt.Globals}
	rt.gc.Track(u.Value())
	return a.Returning(u.Value())
}
