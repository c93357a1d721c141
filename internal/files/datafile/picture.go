package datafile

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"image"
	_ "image/gif"  // for image.Decode
	_ "image/jpeg" // for image.Decode
	_ "image/png"  // for image.Decode
	"io"

	_ "golang.org/x/image/bmp"  // for image.Decode
	_ "golang.org/x/image/tiff" // for image.Decode
	_ "golang.org/x/image/webp" // for image.Decode
)

var errNotImage = errors.New("this is a picture, which only an images problem takes")

// A pixel has channels from 0 to some full value, not yet multiplied by alpha.
type pixel struct{ red, green, blue, alpha float64 }

// A brightness turns pixels into values, and remembers what a note must say of them.
type brightness struct {
	full                  float64
	invert                bool
	coloured, transparent bool
}

// of returns the luma of ITU-R BT.601 times the opacity, from 0 to 1.
func (b *brightness) of(p pixel) float64 {
	opacity := p.alpha / b.full
	return b.ofPremultiplied(pixel{p.red * opacity, p.green * opacity, p.blue * opacity, p.alpha})
}

func (b *brightness) ofPremultiplied(p pixel) float64 {
	const weights = 1000 // whole weights let a grey pixel keep its value exactly
	value := 299*p.red + 587*p.green + 114*p.blue
	if b.invert {
		value = max(0, weights*p.alpha-value)
	}
	b.coloured = b.coloured || p.red != p.green || p.green != p.blue
	b.transparent = b.transparent || p.alpha != b.full
	return value / (weights * b.full)
}

func (b *brightness) addNotes(t *Table) {
	if b.coloured {
		t.Notef("colours are read as their brightness, 0.299 R + 0.587 G + 0.114 B")
	}
	if b.transparent {
		t.Notef("a pixel's mass is multiplied by its opacity")
	}
}

// readPicture reads a PNG, JPEG, GIF, TIFF, BMP or WebP picture as its brightness.
func readPicture(r *bufio.Reader, o Options) (*Table, error) {
	if o.Use != Image {
		return nil, errNotImage
	}
	content, err := io.ReadAll(r) // a TIFF file may have its header at the end
	if err != nil {
		return nil, err
	}
	config, format, err := image.DecodeConfig(bytes.NewReader(content))
	if err != nil {
		return nil, unreadablePicture(err)
	}
	if config.Width < 1 || config.Height < 1 {
		return nil, errors.New("the picture has no pixels")
	}
	if err := o.Use.checkShape(config.Height, config.Width); err != nil {
		return nil, err
	}
	picture, _, err := image.Decode(bytes.NewReader(content))
	if err != nil {
		return nil, unreadablePicture(err)
	}
	if format == "webp" {
		widenLuma(picture)
	}
	// The first frame of a GIF may cover only a part of the picture; the rest is transparent.
	t := &Table{Rows: config.Height, Columns: config.Width, IsPicture: true}
	t.Values = make([]float64, t.Rows*t.Columns)
	shade := brightness{full: 0xffff, invert: o.Invert}
	bounds := picture.Bounds().Intersect(image.Rect(0, 0, t.Columns, t.Rows))
	for y := bounds.Min.Y; y < bounds.Max.Y; y++ {
		for x := bounds.Min.X; x < bounds.Max.X; x++ {
			red, green, blue, alpha := picture.At(x, y).RGBA()
			colour := pixel{float64(red), float64(green), float64(blue), float64(alpha)}
			t.Values[y*t.Columns+x] = shade.ofPremultiplied(colour)
		}
	}
	shade.addNotes(t)
	if format == "tiff" && hasSecondPage(content) || format == "gif" && hasSecondFrame(content) {
		t.Notef("only the first of its pictures is read; a volume is a .npy array with three axes")
	}
	return t, nil
}

func unreadablePicture(cause error) error {
	return fmt.Errorf("the picture cannot be read (%w); save it as PNG, or its array as .npy", cause)
}

// widenLuma undoes the range of lossy WebP, in which black is 16 and white 235.
// The decoder keeps it, and Go's colour model takes the range to be 0 to 255.
func widenLuma(picture image.Image) {
	var planes *image.YCbCr
	switch p := picture.(type) {
	case *image.YCbCr:
		planes = p
	case *image.NYCbCrA:
		planes = &p.YCbCr
	default:
		return
	}
	const black, white = 16, 235
	for n, luma := range planes.Y {
		above := min(max(int(luma), black), white) - black
		planes.Y[n] = uint8((255*above + (white-black)/2) / (white - black))
	}
}

// hasSecondPage reports whether the first directory of a TIFF file links to another.
func hasSecondPage(content []byte) bool {
	const entrySize = 12
	var order binary.ByteOrder = binary.LittleEndian
	if content[0] == 'M' {
		order = binary.BigEndian
	}
	directory := int(order.Uint32(content[4:])) // the decoder has read it, so it lies in the file
	link := directory + 2 + entrySize*int(order.Uint16(content[directory:]))
	return link+4 <= len(content) && order.Uint32(content[link:]) != 0
}

// hasSecondFrame walks over the blocks of a GIF file without decoding them.
func hasSecondFrame(content []byte) bool {
	const screenEnd, descriptorSize, extension, frame = 13, 10, 0x21, 0x2c
	paletteSize := func(flags byte) int { return int(flags>>7) * 3 << (flags&7 + 1) }
	frames := 0
	for at := screenEnd + paletteSize(content[10]); at+descriptorSize < len(content) && frames < 2; at++ {
		switch content[at] {
		case extension:
			at += 2
		case frame:
			frames++
			at += descriptorSize + paletteSize(content[at+descriptorSize-1]) + 1
		default:
			return false
		}
		for at < len(content) && content[at] != 0 { // each piece of data starts with its length
			at += 1 + int(content[at])
		}
	}
	return frames == 2
}
