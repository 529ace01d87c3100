package main

type timetableCommand struct{}
