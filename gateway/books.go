package gateway

type bookshelf struct{}

var booksFeature = feature{}
