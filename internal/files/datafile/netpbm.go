package datafile

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
)

// A netpbmReader reads the bit, grey and colour maps P1 to P6, and PAM, which is P7.
type netpbmReader struct {
	*bufio.Reader
	kind                           byte // the digit after P
	width, height, channels, white int
	// bits is the byte of a raw bit map that holds the current pixel.
	bits byte
}

func readNetpbm(source *bufio.Reader, o Options) (*Table, error) {
	if o.Use != Image {
		return nil, errNotImage
	}
	r := &netpbmReader{Reader: source, channels: 1, white: 1}
	if err := r.readHeader(); err != nil {
		return nil, fmt.Errorf("the Netpbm header: %w", err)
	}
	if err := o.Use.checkShape(r.height, r.width); err != nil {
		return nil, err
	}
	t := &Table{Rows: r.height, Columns: r.width, IsPicture: true}
	shade := brightness{full: float64(r.white), invert: o.Invert}
	var values pile[float64]
	for n := range r.width * r.height {
		p, err := r.pixel(n % r.width)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", t.Place(n/r.width, n%r.width), err)
		}
		values.add(shade.of(p))
	}
	shade.addNotes(t)
	if _, err := r.number(); !errors.Is(err, io.ErrUnexpectedEOF) {
		t.Notef("what follows the %d × %d pixels is not read", r.height, r.width)
	}
	t.Values = values.all()
	return t, nil
}

func (r *netpbmReader) readHeader() error {
	_, _ = r.ReadString('P') // the signature is in the buffer
	r.kind, _ = r.ReadByte()
	fields := []*int{&r.width, &r.height, &r.white}
	switch r.kind {
	case '1', '4':
		fields = fields[:2]
	case '3', '6':
		r.channels = 3
	case '7':
		fields = nil
		if err := r.readPAMHeader(); err != nil {
			return err
		}
	}
	for _, field := range fields {
		value, err := r.number()
		if err != nil {
			return err
		}
		*field = value
	}
	if r.width < 1 || r.height < 1 || r.white < 1 || r.white > 0xffff {
		return fmt.Errorf("the size is %d × %d and the maximum %d; each must be positive, "+
			"and the maximum at most 65535",
			r.width, r.height, r.white)
	}
	if r.channels < 1 || r.channels > 4 {
		return fmt.Errorf("the depth is %d; it must be from 1 to 4", r.channels)
	}
	return nil
}

func (r *netpbmReader) readPAMHeader() error {
	fields := map[string]*int{"WIDTH": &r.width, "HEIGHT": &r.height, "DEPTH": &r.channels, "MAXVAL": &r.white}
	for {
		text, err := r.ReadSlice('\n')
		if err != nil {
			return errors.New("it has no line ENDHDR")
		}
		words := strings.Fields(string(text))
		switch {
		case len(words) == 1 && words[0] == "ENDHDR":
			return nil
		case len(words) == 2 && fields[words[0]] != nil:
			*fields[words[0]], _ = strconv.Atoi(words[1]) // what is no number gives 0, which is refused
		}
	}
}

func (r *netpbmReader) pixel(column int) (pixel, error) {
	var samples [4]float64
	for channel := range r.channels {
		sample, err := r.sample(column)
		switch {
		case errors.Is(err, io.EOF):
			return pixel{}, io.ErrUnexpectedEOF
		case err != nil:
			return pixel{}, err
		case sample > r.white:
			return pixel{}, fmt.Errorf("the value %d is above the picture's maximum %d", sample, r.white)
		case r.kind == '1' || r.kind == '4': // in a bit map 1 is black
			sample = 1 - sample
		}
		samples[channel] = float64(sample)
	}
	p := pixel{samples[0], samples[1], samples[2], float64(r.white)}
	if r.channels < 3 {
		p.green, p.blue = p.red, p.red
	}
	if r.channels%2 == 0 {
		p.alpha = samples[r.channels-1]
	}
	return p, nil
}

func (r *netpbmReader) sample(column int) (sample int, err error) {
	switch r.kind {
	case '1': // its digits need no space between them
		return r.digit()
	case '2', '3':
		return r.number()
	case '4': // each row starts a new byte
		if column%8 == 0 {
			r.bits, err = r.ReadByte()
		}
		return int(r.bits >> (7 - column%8) & 1), err
	}
	for rest := r.white; rest > 0 && err == nil; rest >>= 8 {
		var b byte
		b, err = r.ReadByte()
		sample = sample<<8 | int(b)
	}
	return sample, err
}

// character returns the next byte. A comment counts as the line end that closes it.
func (r *netpbmReader) character() (byte, error) {
	b, err := r.ReadByte()
	if b == '#' {
		for err == nil && b != '\n' && b != '\r' {
			b, err = r.ReadByte()
		}
	}
	return b, err
}

func isSpace(b byte) bool { return b == ' ' || b >= '\t' && b <= '\r' }

// digit skips white space, and reads one digit.
func (r *netpbmReader) digit() (int, error) {
	for {
		b, err := r.character()
		switch {
		case errors.Is(err, io.EOF):
			return 0, io.ErrUnexpectedEOF
		case err != nil:
			return 0, err
		case !isSpace(b):
			return digitValue(b)
		}
	}
}

func digitValue(b byte) (int, error) {
	if b < '0' || b > '9' {
		return 0, fmt.Errorf("%q stands where a whole number should", b)
	}
	return int(b - '0'), nil
}

// number skips white space, and reads a number and the character after it.
func (r *netpbmReader) number() (int, error) {
	const largest = 1 << 27
	number, err := r.digit()
	for err == nil {
		var b byte
		b, err = r.character()
		switch {
		case errors.Is(err, io.EOF), err == nil && isSpace(b):
			return number, nil
		case number > largest:
			return 0, errors.New("a number is past the limits")
		case err == nil:
			var digit int
			digit, err = digitValue(b)
			number = 10*number + digit
		}
	}
	return 0, err
}
