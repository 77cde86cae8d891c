{% set failures = cases | selectattr("outcome", "eq", "failure") | list | length %}
{% set errors = cases | selectattr("outcome", "eq", "error") | list | length %}
{% set skipped = cases | selectattr("outcome", "eq", "skipped") | list | length %}
  <testsuite name="{{ name }}" tests="{{ cases | length }}" failures="{{ failures }}"
    {{- " " }}errors="{{ errors }}" skipped="{{ skipped }}">
{% if properties %}
    <properties>
  {% for key, value in properties %}
      <property name="{{ key }}" value="{{ value }}"/>
  {% endfor %}
    </properties>
{% endif %}
{% for case in cases %}
  {% if case.outcome == "" %}
    <testcase classname="{{ name }}" name="{{ case.name }}" time="{{ case.seconds }}"/>
  {% elif case.outcome == "skipped" %}
    <testcase classname="{{ name }}" name="{{ case.name }}" time="0"><skipped/></testcase>
  {% else %}
    <testcase classname="{{ name }}" name="{{ case.name }}" time="{{ case.seconds }}">
      {% set summary = case.verdict ~ ": " ~ (case.message | lines | first) %}
      <{{ case.outcome }} type="{{ case.verdict }}" message="{{ summary }}">
        {{- case.message -}}
      </{{ case.outcome }}>
    </testcase>
  {% endif %}
{% endfor %}
  </testsuite>
