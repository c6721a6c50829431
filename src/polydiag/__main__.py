from polydiag.cli.main import main

main()
