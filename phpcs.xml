<?xml version="1.0"?>
<ruleset name="zm_cache">
    <file>.</file>
    <exclude-pattern type="relative">^(target|build|vendor)/</exclude-pattern>
    <arg name="basepath" value="."/>
    <arg name="extensions" value="php,phpt/php"/>
    <arg value="s"/>

    <rule ref="PSR12"/>

    <!-- A phpt file is a whole program between sections of text, which phpcs takes for a template. -->
    <rule ref="PSR1.Classes.ClassDeclaration">
        <exclude-pattern>*\.phpt$</exclude-pattern>
    </rule>
    <rule ref="PSR1.Files.SideEffects">
        <exclude-pattern>*\.phpt$</exclude-pattern>
    </rule>
    <rule ref="PSR12.Files.FileHeader.HeaderPosition">
        <exclude-pattern>*\.phpt$</exclude-pattern>
    </rule>
    <rule ref="Generic.Files.LineLength">
        <exclude-pattern>*\.phpt$</exclude-pattern>
    </rule>
</ruleset>
