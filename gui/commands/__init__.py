"""What the menus do. Each works on the workbench, and knows no tab."""
