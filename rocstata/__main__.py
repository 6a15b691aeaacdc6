from rocstata.cli.main import rocstata

rocstata()
