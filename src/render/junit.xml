{% macro tally(outcome) %}{{ cases | selectattr("outcome", "eq", outcome) | list | length }}{% endmacro %}
  <testsuite name="{{ name }}" tests="{{ cases | length }}" failures="{{ tally("failure") }}" errors="{{ tally("error") }}" skipped="{{ tally("skipped") }}">
{% for case in cases %}
  {% if case.outcome == "" %}
    <testcase classname="{{ name }}" name="{{ case.name }}" time="{{ case.seconds }}"/>
  {% elif case.outcome == "skipped" %}
    <testcase classname="{{ name }}" name="{{ case.name }}" time="0"><skipped/></testcase>
  {% else %}
    <testcase classname="{{ name }}" name="{{ case.name }}" time="{{ case.seconds }}">
      <{{ case.outcome }} type="{{ case.verdict }}" message="{{ case.verdict }}: {{ case.message | lines | first }}">{{ case.message }}</{{ case.outcome }}>
    </testcase>
  {% endif %}
{% endfor %}
  </testsuite>
