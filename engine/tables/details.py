"""The project's details, which head every report and travel with every workbook."""

from dataclasses import replace

from engine.base.i18n import T
from engine.tables.columns import Column
from engine.tables.spec import TableSpec

DETAILS = TableSpec(
    "details",
    T("Project details"),
    (
        Column("project", T("Project name"), T("The contract or route that the tunnel belongs to.")),
        Column("tunnel", T("Tunnel name"), T("The tunnel, and the tube if there are two.")),
        Column("start", T("Tunnel from"), T("The chainage where the profile starts, such as K12+000.")),
        Column("end", T("Tunnel to"), T("The chainage where the profile ends.")),
        Column("organisation", T("Organisation"), T("Who issues the report.")),
        Column("number", T("Report number"), T("Your document number.")),
        Column("prepared", T("Prepared by"), T("Printed beside the signature line.")),
        Column("checked", T("Checked by"), T("Printed beside the signature line.")),
        Column("approved", T("Approved by"), T("Printed beside the signature line.")),
        Column("supervisor", T("Supervising engineer"), T("Printed in the supervisor's box.")),
    ),
    form_heading=Column("name", T("Project detail"), required=True),
)
# Workbooks of format 1 name the faces here. They are read into the site's Faces table.
FORMER_FACES = Column("faces", T("Face positions"))
DETAILS_IN_FILES = replace(DETAILS, columns=(*DETAILS.columns, FORMER_FACES))
