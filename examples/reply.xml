<metadata><title>Reply</title><team>Care</team></metadata>
<variables><var name="who" required="true" /><var name="level" required="false">normal</var></variables>
<template>Dear {{who}}, <oneprompt:if var="level" equals="high" show="urgent" else="usual" /></template>
<part name="urgent">we are on it now.</part><part name="usual">we will reply soon.</part>
