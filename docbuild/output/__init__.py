"""Write the output folder, and keep track of which files in it are ours."""
