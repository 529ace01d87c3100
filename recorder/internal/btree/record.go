package btree

// mostInRow bounds the memory that a row may take.
const mostInRow = 64 << 20

// Type is a value's storage class. An archive has no real numbers.
type Type byte

// The types.
const (
	Null    Type = 'n'
	Integer Type = 'i'
	Text    Type = 't'
	Blob    Type = 'b'
)

// Value is one column of a row. An INTEGER PRIMARY KEY is stored as Null.
type Value struct {
	Type    Type
	Integer int64
	Bytes   []byte
}

// varint returns a number and what follows it, or -1 and nothing if it is cut short.
func varint(b []byte) (n int64, rest []byte) {
	for i, part := range b {
		if i == 8 {
			return n<<8 | int64(part), b[9:]
		}
		if n = n<<7 | int64(part&0x7f); part < 0x80 {
			return n, b[i+1:]
		}
	}
	return -1, nil
}

func appendValues(values []Value, record []byte) ([]Value, error) {
	end, rest := varint(record)
	start := int64(len(record) - len(rest))
	if end < start || end > int64(len(record)) {
		return nil, ErrUnreadable
	}
	types, content := record[start:end], record[end:]
	for len(types) > 0 {
		var serial int64
		serial, types = varint(types)
		v, size := describe(serial)
		if size < 0 || size > int64(len(content)) {
			return nil, ErrUnreadable
		}
		v.Bytes, content = content[:size:size], content[size:]
		if v.Type == Integer && size > 0 {
			v.Integer = int64(int8(v.Bytes[0]))
			for _, part := range v.Bytes[1:] {
				v.Integer = v.Integer<<8 | int64(part)
			}
		}
		values = append(values, v)
	}
	if len(content) > 0 {
		return nil, ErrUnreadable
	}
	return values, nil
}

// describe returns what a serial type says of a value, and the size of its content, or -1.
func describe(serial int64) (Value, int64) {
	switch {
	case serial >= 12 && serial%2 == 0:
		return Value{Type: Blob}, (serial - 12) / 2
	case serial >= 13:
		return Value{Type: Text}, (serial - 13) / 2
	case serial == 0:
		return Value{Type: Null}, 0
	case serial >= 1 && serial <= 6:
		return Value{Type: Integer}, [...]int64{1, 2, 3, 4, 6, 8}[serial-1]
	case serial == 8 || serial == 9:
		return Value{Type: Integer, Integer: serial - 8}, 0
	}
	return Value{}, -1
}
