--TEST--
phpinfo() has a section with the version and the settings
--INI--
zm_cache.memory=24M
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

ob_start();
phpinfo(INFO_MODULES);
preg_match('/^zm_cache\n\n.*?^zm_cache\.memory => 24M => 24M$/ms', ob_get_clean(), $section);
Show::fact('says enabled', str_contains($section[0], 'enabled'));
Show::fact('has the version', str_contains($section[0], phpversion('zm_cache')));
?>
--EXPECT--
says enabled: true
has the version: true
