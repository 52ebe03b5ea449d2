"""The train sheet: a row for each train and each work, on the desk, in the book and on paper."""
