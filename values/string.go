package values

import (
	"hash/maphash"
	"math/bits"
	"strings"
)

// MaxString is the length of the longest string, in bytes.
const MaxString = 1<<31 - 1

// A string of up to maxShort bytes carries its hash, so most unequal strings
// differ in one word. A longer one is hashed only when it is used as a key.
const (
	maxShort  = 32
	hashWidth = 30
	unhashed  = 1 << hashWidth // set in every string, to make its second word positive
)

func isShort(v Value) bool { return v.IsString() && uint32(v.n) <= maxShort }

const golden = 0x9e3779b97f4a7c15 // 2⁶⁴ over the golden ratio

func mix(a, b uint64) uint64 {
	hi, lo := bits.Mul64(a^golden, b^0xd6e8feb86659fd93)
	return hi ^ lo
}

func shortHash(s string) uint32 {
	var a, b uint64
	switch n := len(s); {
	case n == 0 || n > maxShort:
		return unhashed
	case n < 4:
		a = uint64(s[0]) | uint64(s[n/2])<<8 | uint64(s[n-1])<<16
	case n <= 8:
		a, b = load32(s, 0), load32(s, n-4)
	case n <= 16:
		a, b = load64(s, 0), load64(s, n-8)
	default:
		a, b = mix(load64(s, 0), load64(s, 8)), mix(load64(s, n-16), load64(s, n-8))
	}
	h := mix(a, b+uint64(len(s))<<56)
	return uint32(h^h>>32)>>2 | unhashed
}

// No order depends on a hash, so the seed may differ between runs.
var seed = maphash.MakeSeed()

// hash returns the hash of a key.
func hash(k Value) uint32 {
	switch {
	case !k.IsString():
		if i, ok := integerKey(k); ok {
			return hashInteger(i)
		}
		return uint32(mix(uint64(k.n), uint64(k.Address())) * golden >> 32)
	case uint32(k.n) > maxShort:
		return uint32(maphash.String(seed, k.str()))
	}
	return uint32(k.n >> 32)
}

// hashInteger spreads neighbours evenly, by the golden ratio, and others at random.
func hashInteger(i int64) uint32 {
	const neighbours = 1024
	return uint32((mix(uint64(i)/neighbours, 0) + uint64(i)%neighbours) * golden >> (64 - hashWidth))
}

// everyByte holds each string of one byte.
var everyByte = func() string {
	var b [256]byte
	for i := range b {
		b[i] = byte(i)
	}
	return string(b[:])
}()

// Substring returns the string s[i:j]. It shares the bytes of s unless a small
// part would then keep a large whole alive.
func Substring(s string, i, j int) Value {
	switch n := j - i; {
	case n == 1:
		c := int(s[i])
		return String(everyByte[c : c+1])
	case len(s) <= 2*n+64:
		return String(s[i:j])
	}
	return String(strings.Clone(s[i:j]))
}

// Copy returns the string v with bytes of its own, so that those of v may change. For the engine.
//
// Short strings are many, and share small blocks. One that outlives its
// neighbours then takes about the room that it would in the C interpreter.
func (h *Heap) Copy(v Value) Value {
	const longest, block = 24, 64
	s := v.str()
	switch {
	case len(s) == 0:
		return String("")
	case len(s) > longest:
		return v.movedTo([]byte(s))
	case len(s) > len(h.text):
		h.text = make([]byte, block)
	}
	b := h.text
	h.text = b[copy(b, s):]
	return v.movedTo(b)
}
