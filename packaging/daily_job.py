"""Has an installed TunnelRisk do a shift, from made-up sheets to notices, a stop, its release and the report.

python packaging/daily_job.py FOLDER PROGRAM

It works in FOLDER, which must be new, and leaves the PDFs there to be looked at. It needs only Python's own library.
"""

import datetime
import json
import subprocess
import sys
from pathlib import Path

TODAY, PROJECT = datetime.date.today(), "示意隧道.trisk"
DESIGN = """\
起点里程,终点里程,围岩级别,埋深(m),完整性,地下水,年均降水量(mm),入渗系数,汇水面积(km2),渗透系数(cm/s),钻孔单位涌水量(L/s/m),跨度(m)
K3+000,K3+280,Ⅲ,120,较完整,干燥,620,0.2,1.1,8e-7,0.05,10
"""
WHOLE_TUNNEL = """\
项目,取值
爆破设计,I
超前地质预报,基本准确
监控量测,合理
超欠挖控制,I
排水情况,排水通畅
支护及时性,及时
施工质量,基本合格
"""
LOG = "日期,掌子面,里程,掘进方向,围岩级别,完整性,地下水,开挖方法,险情,记录人\n"
ENTRY = (
    "{day},{face},{chainage},向大里程,Ⅲ,较完整,干燥,台阶法,{incident},示意堃\n"  # 堃 must come from the system's fonts
)
RELEASE = f"""\
日期,起点里程,终点里程,灾害,处置措施,批准人
{TODAY},YK3+080,YK3+100,坍塌,回填并加强支护（示意）,示意
"""


def entries(day: datetime.date, incident: str) -> str:
    left = ENTRY.format(day=day, face="左洞进口", chainage="ZK3+160", incident="")
    return LOG + left + ENTRY.format(day=day, face="右洞进口", chainage="YK3+090", incident=incident)


def main(folder: Path, program: str) -> None:
    def run(*arguments: str) -> bytes:
        done = subprocess.run([program, *arguments, "--lang", "zh"], cwd=folder, capture_output=True)
        if done.returncode or b"QFont" in done.stderr:
            sys.exit(f"{arguments[0]} ended with {done.returncode}: {done.stderr.decode(errors='replace')}")
        return done.stdout

    def bring_in(name: str, text: str) -> None:
        (folder / name).write_text(text, encoding="gbk")
        run("import", PROJECT, name)

    def expect(notice: str, *decisions: str) -> None:
        faces = json.loads(run("report", PROJECT, "--json"))["faces"]
        if tuple(face["decision"] for face in faces) != decisions:
            sys.exit(f"Expected {decisions}, and got {faces!a}")
        run("report", PROJECT, "--notice", notice, "--issue", "示意")
        if b"TunnelRiskSans" not in (folder / notice).read_bytes():
            sys.exit("The notice is not set in the program's font.")

    folder.mkdir(parents=True)
    bring_in("围岩分级表.csv", DESIGN)
    bring_in("全隧通用.csv", WHOLE_TUNNEL)
    bring_in("掌子面日志.csv", entries(TODAY - datetime.timedelta(days=1), "塌方"))
    expect("停工告知单.pdf", "proceed", "stop")
    bring_in("掌子面日志.csv", entries(TODAY, ""))
    expect("仍停工告知单.pdf", "proceed", "stop")
    bring_in("复工批准.csv", RELEASE)
    expect("复工告知单.pdf", "proceed", "proceed")
    run("report", PROJECT, "--pdf", "报告.pdf", "--docx", "报告.docx", "--xlsx", "风险登记表.xlsx")
    print("The daily job passed.")


if __name__ == "__main__":
    main(Path(sys.argv[1]), sys.argv[2])
