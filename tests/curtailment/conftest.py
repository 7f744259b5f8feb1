from tests.support.statements import settle as settle
