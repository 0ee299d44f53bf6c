from kbmt.cli import main

main(prog_name="kbmt")
