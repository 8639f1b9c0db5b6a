"""From an OEIS entry to a theorem: `nzero oeis FILE|FOLDER...`.

files       finds the entries in files and folders, and `entry` holds one
names       turns a definition into the specs that it may mean; `counts` does so for English
reading     keeps a spec only if it gives all the entry's terms
formulas    finds the conjectures and the facts in the formula section
settling    settles each conjecture, if need be from a fact that is `assumed`
pasting     words a result for the formula section
command     runs a batch, and ends it with a table
"""

from nzero.plugin import Command, deferred, hookimpl


@hookimpl
def nzero_commands() -> list[Command]:
    return [Command("oeis", deferred("nzero_oeis.command", "load"))]
