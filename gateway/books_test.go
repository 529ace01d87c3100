package gateway

var booksRights = []rightsRow{}
