package integer

import "fmt"

// Brief is String, but gives only the length of a huge integer, whose digits
// would cost evidence more time and room than they are worth.
func (a Int) Brief() string {
	const longest = 128 // bytes, or some 300 digits
	switch {
	case a.Size() <= longest:
		return a.String()
	case a.Sign() < 0:
		return fmt.Sprintf("-(%d bits)", a.large.BitLen())
	}
	return fmt.Sprintf("(%d bits)", a.large.BitLen())
}
