"""Commands for contributors. Run each from the project folder: python -m tools.NAME"""
