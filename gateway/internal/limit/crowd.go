package limit

import (
	"container/list"
	"maps"
	"slices"
	"sync"
)

// Crowd bounds a set of connections by pushing out the one that has been quiet longest. It never turns a newcomer
// away, who may be bringing an emergency.
type Crowd[Member comparable] struct {
	most int

	mu      sync.Mutex
	order   list.List // the quietest first
	members map[Member]*list.Element
}

// NewCrowd returns an empty crowd with room for so many.
func NewCrowd[Member comparable](most int) *Crowd[Member] {
	return &Crowd[Member]{most: most, members: map[Member]*list.Element{}}
}

// Add admits a member, and returns the one who must go to make room, if any.
func (c *Crowd[Member]) Add(member Member) (out Member, full bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.members[member] != nil {
		return out, false
	}
	c.members[member] = c.order.PushBack(member)
	if full = len(c.members) > c.most; full {
		out, _ = c.order.Remove(c.order.Front()).(Member)
		delete(c.members, out)
	}
	return out, full
}

// Touch notes that a member is active.
func (c *Crowd[Member]) Touch(member Member) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if place := c.members[member]; place != nil {
		c.order.MoveToBack(place)
	}
}

// Remove takes a member out, if it is still in.
func (c *Crowd[Member]) Remove(member Member) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if place := c.members[member]; place != nil {
		c.order.Remove(place)
		delete(c.members, member)
	}
}

// Members returns all who are in.
func (c *Crowd[Member]) Members() []Member {
	c.mu.Lock()
	defer c.mu.Unlock()
	return slices.Collect(maps.Keys(c.members))
}
