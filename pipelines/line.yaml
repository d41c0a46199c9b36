# Where should one train's running-time supplements go? The line is SYNTHETIC.
# To study your own, edit trips.csv. Its times are in minutes.
version: 1

params:
  # The minutes to share out. The timetable has 9 now. Try: --set budget=12
  budget: 9

stages:
  # Try: knockon query FILE "from supplements.allocation"
  supplements:
    uses: line.supplements
    with: { trips: ../data/line/trips.csv, budget: $budget, min_supplement: 0.25 }

  report:
    uses: report.html
    with:
      title: Supplements from Ashford Vale to Holm End
      notes:
        - The line and its disturbances are synthetic. They say nothing about any real railway.
